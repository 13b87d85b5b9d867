package format_test

import (
	"strings"
	"testing"
)

// asJSON lets a case be written without escapes or a last comma to care about.
var asJSON = strings.NewReplacer("'", `"`, ",]", "]", ",}", "}").Replace

const (
	pqrTable  = `{'p': {'a': 'q', 'b': 'p'}, 'q': {'a': 'q', 'b': 'r'}, 'r': {'a': 'q'}}`
	pqrListed = `'states': ['p','q','r'], 'alphabet': ['a','b'], 'initial': 'p', 'accepting': ['r']`
)

var documents = []reading{
	{"textbook", `{'Q': ['p','q','r'], 'Sigma': ['a','b'], 'delta': ` + pqrTable + `, 'q0': 'p', 'F': ['r']}`, pqr, ""},
	{"camel case", `{'name': 'x', 'type': 'DFA', 'startState': 'p', 'finalStates': ['r'], 'transitionFunction': ` + pqrTable + `}`, pqr, ""},
	{"spaces", `{'Start state': 'p', 'Accept states': 'r', 'Transition table': ` + pqrTable + `}`, pqr, ""},
	{"strings", `{'states': 'p, q, r', 'letters': 'ab', 'start_states': ['p'], 'end_states': ['r'], 'rules': [` + spelled("'%s,%s,%s',") + `]}`, pqr, ""},
	{"wrapped", `{'automaton': {` + pqrListed + `, 'transitions': ` + pqrTable + `}}`, pqr, ""},
	{"unknown key", `{` + pqrListed + `, 'due': 'May', 'transitions': ` + pqrTable + `}`, pqr, `key "due" is unknown`},
	{"objects", `{` + pqrListed + `, 'edges': [` + spelled("{'source': '%s', 'label': '%s', 'target': '%s'},") + `]}`, pqr, ""},
	{"objects by state", `{` + pqrListed + `, 'delta': [` + spelled("{'current_state': '%s', 'input': '%s', 'next_states': ['%s']},") + `]}`, pqr, ""},
	{"start and end", `{` + pqrListed + `, 'arcs': [` + spelled("{'start': '%s', 'char': '%s', 'end': '%s'},") + `]}`, pqr, ""},
	{"named events", `{'init': 'p', 'final': 'r', 'transitions': [` + spelled("{'from': '%s', 'name': '%s', 'to': '%s'},") + `]}`, pqr, ""},
	{"symbol last", `{'initial': 'p', 'final': ['r'], 'transitions': [` + spelled("['%[1]s', '%[3]s', '%[2]s'],") + `]}`, pqr, ""},
	{"pairs", `{` + pqrListed + `, 'delta': [` + spelled("[['%s', '%s'], '%s'],") + `]}`, pqr, ""},
	{"joined keys", `{` + pqrListed + `, 'delta': {` + spelled("'(%s, %s)': '%s',") + `}}`, pqr, ""},
	{"matrix", `{` + pqrListed + `, 'delta': [['q','p'], ['q','r'], ['q',null]]}`, pqr, ""},
	{"matrix of places", `{'states': 3, 'alphabet': [0, 1], 'initial': 0, 'final': [2], 'delta': [[1,0], [1,2], [1,-1]]}`, digits, ""},
	{"rows", `{` + pqrListed + `, 'delta': {'p': ['q','p'], 'q': ['q','r'], 'r': ['q','-']}}`, pqr, ""},
	{"pairs by state", `{` + pqrListed + `, 'delta': {'p': [['a','q'],['b','p']], 'q': [['q','a'],['r','b']], 'r': [{'on':'a','to':'q'}]}}`, pqr, ""},
	{"flags", `{'states': [{'name':'p','starting':true,'accepting':false}, {'name':'q'}, {'name':'r','accepting':true}], 'transitions': [` +
		spelled("{'from': '%s', 'input': '%s', 'to': '%s'},") + `]}`, pqr, ""},
	{"ids and groups", `{'nodes': [{'id':7,'name':'p','group':'start'}, {'id':5,'name':'q','group':'accept'}], 'links': [{'source':7,'target':5,'label':'a,b'}]}`,
		">p q*; p [a] q; p [b] q", ""},
	{"data", `{'nodes': [{'id':'1','data':{'label':'p','isInitial':true,'isFinal':true}}], 'edges': [{'id':'e','source':'1','target':'1','data':{'symbols':['a','b']}}]}`,
		">p*; p [a] p; p [b] p", ""},
	{"places", `{'states': ['p','q'], 'initial': 1, 'final': [0], 'edges': [{'from':1,'to':0,'on':'a'}]}`, "p* >q; q [a] p", ""},
	{"drawing", `{'nodes': [{'x':1,'y':2,'text':'1','isAcceptState':true}, {'x':1,'y':2,'text':'0','isAcceptState':false}], 'links': [` +
		`{'type':'StartLink','node':1,'text':''}, {'type':'SelfLink','node':0,'text':'a'}, {'type':'Link','nodeA':1,'nodeB':0,'text':'\\epsilon'}]}`,
		"1* >0; 0 [] 1; 1 [a] 1", "Options.Epsilon"},
	{"nested", `{'initial': 'p', 'states': {'p': {'on': {'a':'q','b':'p'}}, 'q': {'on': {'a':{'target':'q'},'b':'r'}}, 'r': {'type':'final','on':{'a':'q'}}}}`, pqr, ""},
	{"nested in a list", `[{'id':'p','start':true,'transitions':{'a':'q','b':'p'}}, {'id':'q','transitions':[{'input':'a','target':'q'},{'input':'b','target':'r'}]},` +
		`{'id':'r','final':true,'transitions':{'a':['q']}}]`, pqr, ""},
	{"states beside the start", `{'startingState':'q0', 'q0':{'isTerminatingState':false,'0':'q1','1':'q0'}, 'q1':{'0':'q1','1':'q2'}, 'q2':{'isTerminatingState':true,'0':'q1'}}`, indexed, ""},
	{"kinds of states", `{'states': {'p':'I','q':'N','r':'F'}, 'transitions': ` + pqrTable + `}`, pqr, ""},
	{"saved beside a drawing", `{'type':'NFA','nfa':{'transitions':{'p':{'a':['p','q']},'q':{'':['r'],'b':['r']}},'startState':'p','acceptStates':['r']},` +
		`'states':{'p':{}},'transitions':[]}`, nfaPQR, ""},
	{"epsilon in the alphabet", `{'alphabet':['a','b','ε'],'initial':'p','final':'r','delta':{'p':{'a':['p','q']},'q':{'ε':'r','b':'r'}}}`, nfaPQR, "Options.Epsilon"},
	{"epsilon not in the alphabet", `{` + pqrListed + `,'delta':{'p':{'a':'p,q','b':'∅'},'q':{'epsilon':'r','b':'r'}}}`, nfaPQR, ""},
	{"epsilon by a key", `{` + pqrListed + `,'epsilon':'$','delta':{'p':{'a':['p','q']},'q':{'$':'r','b':'r'}}}`, nfaPQR, ""},
	{"eps among words", `{'alphabet':['eps','png'],'initial':'p','final':'p','delta':{'p':{'eps':'p'}}}`, ">p*; p [eps] p", ""},
	{"flags as numbers", `{'states':[{'name':'p','initial':1,'accepting':0},{'name':'q','accepting':'yes'}],'edges':[['p','a','q']]}`, ">p q*; p [a] q", ""},
	{"a list of flags", `{'start':0,'accept':[false,true],'alphabet':'ab','table':[[1,-1],[-1,1]]}`, ">0 1*; 0 [a] 1; 1 [b] 1", ""},
	{"lists of bits", `{'states':['p','q','r'],'initial':[0,1,0],'final':[0,0,1],'edges':[['q','a','r']]}`, "p >q r*; q [a] r", ""},
	{"bits without states", `{'start':0,'accepting':[0,0,1],'alphabet':['a'],'delta':[[1],[2],[2]]}`, ">0 1 2*; 0 [a] 1; 1 [a] 2; 2 [a] 2", ""},
	{"a flag by each name", `{'initial':'p','final':{'p':false,'q':true},'delta':{'p':{'a':'q'}}}`, ">p q*; p [a] q", ""},
	{"two states or two bits", `{'initial':0,'final':[0,1],'alphabet':['a'],'delta':[[1],[1]]}`, ">0* 1*; 0 [a] 1; 1 [a] 1", "list of two states"},
	{"a state named true", `{'initial':'p','final':['true'],'delta':{'p':{'a':'true'}}}`, ">p true*; p [a] true", ""},
	{"own runs are names", `{'start':'p','finals':'p','transitions':[['p','0-9','p']]}`, ">p*; p [0-9] p", "Options.Labels"},
	{"wrapped under any key", `{'m1': {'initial':'A','delta':{'A':{'a':'A'}}}}`, ">A; A [a] A", "no final state"},
	{"mealy", `{'initial':'A','transitions':[{'from':'A','input':0,'output':'x','to':'A'}]}`, ">A*; A [0→x] A", ""},
	{"moore", `{'initial':'A','states':[{'name':'A','output':'x'},{'name':'B','output':'y'}],'transitions':[['A','a','B']]}`, ">A=x B=y; A [a] B", ""},
	{"a token beside plain finals", `{'initial':'A','states':[{'name':'A','final':true},{'name':'B','token':'y'}],'transitions':[['A','a','B']]}`, ">A=accept B=y; A [a] B", ""},
	{"numbers", `{'initial':0,'final':[1],'transitions':[[0,1,0],[1,0,1]]}`, ">0 1*; 0 [1] 0; 1 [0] 1", "look alike"},

	{"own labels are names", `{'start':'p','finals':'p','transitions':[['p','a,b','p']]}`, ">p*; p [a,b] p", "Options.Labels"},
	{"own listed labels are names", `{'alphabet':['λ','0|1','[0-9]','a-z'],'start':'p','finals':'p','transitions':{'p':{'λ':'p','0|1':'p','[0-9]':'p','a-z':'p'}}}`,
		">p*; p [0|1] p; p [[0-9]] p; p [a-z] p; p [λ] p", ""},
	{"own lists of listed labels", `{'alphabet':['a','b'],'start':'p','finals':'p','transitions':[['p','a,b','p'],['p','λ','p']]}`, ">p*; p [] p; p [a] p; p [b] p", ""},
	{"own order", `{'start':'p','finals':'a','transitions':[['p','p','a']]}`, ">p a*; p [p] a", ""},
	{"own targets are names", `{'start':'p','finals':'-','transitions':{'p':{'final':'true'},'true':{'a':'-'}}}`, ">p true -*; p [final] true; true [a] -", ""},
}

func TestOtherJSON(t *testing.T) {
	for _, c := range documents {
		c.text = asJSON(c.text)
		t.Run(c.name, c.check)
	}
}

func TestOtherJSONErrors(t *testing.T) {
	cases := map[string]string{}
	for text, want := range map[string]string{
		`{'start':'p','winners':['r'],'delta':` + pqrTable + `}`:                             `unknown key "winners"`,
		`{` + pqrListed + `,'delta':` + pqrTable + `,'epsilon_moves':[['p','r']]}`:           `unknown key "epsilon_moves"`,
		`{` + pqrListed + `,'start':'q'}`:                                                    `keys "initial" and "start" mean the same`,
		`{'type':'PDA','pda':{'transitions':{},'startState':'s'}}`:                           `its type is "PDA"`,
		`{` + pqrListed + `,'stack_symbols':['Z']}`:                                          `"stack_symbols" belongs to more than a finite automaton`,
		`{` + pqrListed + `,'edges':[{'from':'p','read':'a','push':'Z','to':'q'}]}`:          `"push" belongs to more than a finite automaton`,
		`{` + pqrListed + `,'edges':[{'from':'p','to':'q'}]}`:                                "a transition is",
		`{` + pqrListed + `,'edges':[{'from':'p','on':'a','label':'b','to':'q'}]}`:           `keys "on" and "label" mean the same`,
		`{` + pqrListed + `,'delta':{'a':{'p':'q'}}}`:                                        `state "a" is not in "states"`,
		`{` + pqrListed + `,'delta':{'p':{'e':'q'}}}`:                                        "Options.Epsilon",
		`{` + pqrListed + `,'delta':{'p':['q']}}`:                                            "a target for each symbol",
		`{'one':{` + pqrListed + `},'two':{` + pqrListed + `}}`:                              "several automata",
		`{'initial':'p','states':{'p':{'initial':'x','states':{'x':{}},'on':{}}}}`:           "states within states",
		`{'initial':'p','states':[{'name':'p'},{'name':'p'}],'transitions':[['p','a','p']]}`: `second state "p"`,
	} {
		cases[asJSON(text)] = want
	}
	checkRefusals(t, cases)
}
