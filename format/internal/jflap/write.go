package jflap

import (
	"encoding/xml"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dfamin/dfamin"
	"github.com/dfamin/dfamin/format/internal/draft"
	"github.com/dfamin/dfamin/format/internal/label"
)

// Write writes a file of JFLAP 7, which has a type each for acceptors, Mealy
// machines and Moore machines.
func Write(w *draft.Writer) {
	kind := "fa"
	switch has := w.Has & (draft.StateTags | draft.SymbolPairs); {
	case w.IsMealy():
		kind = "mealy"
	case has&draft.SymbolPairs != 0:
		w.CannotHold("pairs of input and output, except in a Mealy machine, where every state accepts")
	case has == draft.StateTags && slices.Contains(w.Tags, dfamin.Reject):
		w.CannotHold("tags, except in a Moore machine, where every state has one")
	case has == draft.StateTags:
		kind = "moore"
	}
	element := func(name, text string) {
		if text == "" {
			w.Printf("\t\t\t<%s/>\n", name)
		} else {
			w.Printf("\t\t\t<%s>%s</%s>\n", name, escape(w, text), name)
		}
	}

	prolog(w)
	if kind == "fa" {
		warnOfBrackets(w)
	}
	w.Printf("<structure>\n\t<type>%s</type>\n\t<automaton>\n", kind)
	for i, at := range layout(w) {
		q := dfamin.State(i)
		w.Printf("\t\t<state id=\"%d\" name=\"%s\">\n\t\t\t<x>%d.0</x>\n\t\t\t<y>%d.0</y>\n", q, escape(w, w.Name(q)), at.x, at.y)
		if q == w.Starts[0] {
			element("initial", "")
		}
		if kind == "moore" {
			element("output", w.Output(w.Tags[q]))
		} else if kind == "fa" && w.Tags[q] != dfamin.Reject {
			element("final", "")
		}
		w.WriteString("\t\t</state>\n")
	}
	for _, t := range w.Transitions {
		w.Printf("\t\t<transition>\n\t\t\t<from>%d</from>\n\t\t\t<to>%d</to>\n", t.From, t.To)
		if name := w.Label(t.On).In; name == "[" && kind == "fa" {
			element("read", bracketRange)
		} else {
			element("read", name)
		}
		switch kind {
		case "mealy":
			element("transout", w.Label(t.On).Out)
		case "moore":
			element("transout", w.Output(w.Tags[t.To]))
		}
		w.WriteString("\t\t</transition>\n")
	}
	w.WriteString("\t</automaton>\n</structure>\n")
}

func escape(w *draft.Writer, text string) string {
	if strings.ContainsFunc(text, notInXML) {
		w.CannotHold("the name %s, as XML has no way to write it", draft.Show(text))
	}
	var escaped strings.Builder
	xml.EscapeText(&escaped, []byte(text))
	return escaped.String()
}

// prolog opens the file, with the comment wholeLabels if a reader might guess otherwise.
func prolog(w *draft.Writer) {
	w.WriteString(`<?xml version="1.0" encoding="UTF-8" standalone="no"?>` + "\n")
	long := w.Symbol(func(name string) bool { return utf8.RuneCountInString(name) > 1 })
	if long != "" {
		w.Warn("JFLAP will read symbols such as %s letter by letter", draft.Show(long))
	}
	if long != "" || w.Symbol(label.LooksLikeEpsilon) != "" {
		w.Printf("<!--%s-->\n", wholeLabels)
	}
}

// warnOfBrackets deals with "[", which opens a range wherever it is in an acceptor's label.
func warnOfBrackets(w *draft.Writer) {
	if name := w.Symbol(func(name string) bool { return len(name) > 1 && strings.Contains(name, "[") }); name != "" {
		w.Warn(`JFLAP will take the "[" in symbols such as %s for a range`, draft.Show(name))
	}
	if w.Symbol(func(name string) bool { return name == "[" }) == "" {
		return
	}
	w.Warn(`JFLAP takes "[" for the opening of a range, so that symbol is written as the range %s`, bracketRange)
	w.Printf("<!--%s-->\n", bracketAsRange)
	if w.Symbol(func(name string) bool { return name == bracketRange }) != "" {
		w.CannotHold(`both the symbols "[" and %q`, bracketRange)
	}
}

func notInXML(c rune) bool {
	return c < ' ' && c != '\t' && c != '\n' && c != '\r' || c == 0xFFFE || c == 0xFFFF
}

type point struct{ x, y int64 }

// The grid on which states are placed.
const margin, width, height, stagger = 80, 160, 140, 50

// layout places the states in columns by their distance from the start, and the
// unreachable ones in a last column. JFLAP draws straight arrows, so columns are
// staggered to keep an arrow that skips one off the states in it.
func layout(w *draft.Writer) []point {
	places := make([]point, len(w.Tags))
	layers, unreached := w.Layers()
	for column, states := range append(layers, unreached) {
		for row, q := range states {
			places[q] = point{margin + width*int64(column), margin + height*int64(row) + stagger*int64(column%2)}
		}
	}
	return places
}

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
