package jflap

import (
	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
)

// Write8 writes an acceptor as JFLAP 8 saves one: the five parts of its definition, inside
// the places of its states and arrows, inside the editor's notes.
func Write8(w *draft.Writer) {
	prolog(w)
	state := func(tag string, q dfamin.State) {
		w.Printf("<%s><name>%s</name><id>%d</id></%[1]s>", tag, escape(w, w.Name(q)), q)
	}
	// part writes a part of the definition, with each of its n members on a line.
	part := func(name string, n int, member func(i int)) {
		w.Printf("\t\t\t<structure type=%q>\n", name)
		for i := range n {
			w.WriteString("\t\t\t\t")
			member(i)
			w.WriteByte('\n')
		}
		w.WriteString("\t\t\t</structure>\n")
	}
	w.WriteString("<structure type=\"editor_panel\">\n\t<structure type=\"transition_graph\">\n\t\t<structure mode=\"Default mode\" type=\"fsa\">\n")
	finals := w.Finals()
	part("state_set", len(w.Tags), func(i int) { state("state", dfamin.State(i)) })
	part("input_alph", len(w.Used), func(i int) { w.Printf("<symbol>%s</symbol>", escape(w, w.Label(w.Used[i]).In)) })
	part("transition_set", len(w.Transitions), func(i int) {
		t := w.Transitions[i]
		w.Printf("<fsa_trans><input>%s</input>", escape(w, w.Label(t.On).In))
		state("from", t.From)
		state("to", t.To)
		w.WriteString("</fsa_trans>")
	})
	part("start_state", 1, func(int) { state("state", w.Starts[0]) })
	part("final_states", len(finals), func(i int) { state("state", finals[i]) })

	const point = "<point><x>%d.0</x><y>%d.0</y></point>"
	places := layout(w)
	w.WriteString("\t\t</structure>\n\t\t<state_point_map>\n")
	for q, at := range places {
		w.Printf("\t\t\t<state_point><state>%d</state>"+point+"</state_point>\n", q, at.x, at.y)
	}
	w.WriteString("\t\t</state_point_map>\n\t\t<control_point_map>\n")
	drawn := map[[2]dfamin.State]bool{}
	for _, t := range w.Transitions {
		if ends := [2]dfamin.State{t.From, t.To}; !drawn[ends] {
			drawn[ends] = true
			at := bend(places[t.From], places[t.To])
			w.Printf("\t\t\t<control_point><from>%d</from><to>%d</to>"+point+"</control_point>\n", t.From, t.To, at.x, at.y)
		}
	}
	w.WriteString("\t\t</control_point_map>\n\t</structure>\n\t<state_label_map/>\n\t<note_map/>\n</structure>\n")
}

// bend returns the point toward which an arrow curves: above a loop, and otherwise a little
// to its left, which parts it from an arrow back.
func bend(from, to point) point {
	if from == to {
		return point{from.x, from.y - height/2}
	}
	return point{(from.x+to.x)/2 + (to.y-from.y)/8, (from.y+to.y)/2 - (to.x-from.x)/8}
}
