package main

import "testing"

func TestCharacters(t *testing.T) {
	inFolder(t, map[string]string{"greek.words": "με\nσε\n", "bytes.att": "0 1 0xC3\n1 2 0xA9\n2\n", "tokens.att": "0 1 go\n1\n"})
	checkAll(t, []example{
		{"minimize greek.words --characters", "", outcome{0, "0\t1\tμ\tμ\n0\t1\tσ\tσ\n1\t2\tε\tε\t+0\n2\n", ""}},
		{"info re:é😀 --characters", "", outcome{0, "…minimal:      3 states, 2 transitions\n", ""}},
		{"combine difference re:[éè] re:è --characters --to att-acceptor", "", outcome{0, "0\t1\té\n1\n", ""}},
		{"combine union re:é bytes.att --characters --to att-acceptor", "", outcome{0, "0\t1\té\n1\n", ""}},
		{"minimize bytes.att --characters", "", outcome{0, "0\t1\t0xC3\n…", ""}},
		{"info re:.{20} --characters", "", outcome{0, "…minimal:      21 states, 22241260 transitions\n", ""}},
		{"info re:é --characters --bytes", "", outcome{2, "", "dfamin: --characters does not go with --bytes\n"}},

		{"minimize re:é --to att-acceptor", "", outcome{0, "0\t1\t0xC3\n…", ""}},
		{"minimize re:[α-ω] --to dot", "", outcome{0, `…0 -> 1 [label="α-ω"];…`, ""}},
		{"minimize re:é --to dot --complete", "", outcome{0, "…1 -> 2 [label=\"é\"];\n\t2 -> 2 [label=\"é\"];\n}\n", ""}},
		{"minimize re:é --to dot --characters=false", "", outcome{0, `…0 -> 1 [label="0xC3"];…`, ""}},
		{"minimize re:é --to dot --bytes", "", outcome{0, `…0 -> 1 [label="0xE9"];…`, ""}},
		{"minimize re:. --to dot", "", outcome{0, "…0x80-0xBF…", "dfamin: there are too many characters to list…"}},
		{"combine union re:é tokens.att --to dot", "", outcome{0, "…0xC3…", ""}},
	})
}

func TestJFLAPVersionFollowsTheExtension(t *testing.T) {
	inFolder(t, nil)
	for name, want := range map[string]string{"x.jff": "…<type>fa</type>…", "x.JFLAP": `…<structure type="editor_panel">…`} {
		check(t, run(t, "", "minimize", "re:ab*", "-o", name), outcome{})
		check(t, outcome{0, content(t, name), ""}, outcome{0, want, ""})
		check(t, run(t, "", "equiv", "re:ab*", name), outcome{0, "equivalent\n", ""})
	}
}
