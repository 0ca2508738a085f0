// Package c5 is a forward-chaining rule engine that runs OPS5 programs, with set-oriented rules
// and a repeatable rule order.
//
// [Compile] turns program text into a [Program], which never changes and may be shared by any
// number of goroutines. [Program.NewEngine] makes an [Engine], which has a working memory of its
// own, costs microseconds, and belongs to one goroutine at a time:
//
//	program, err := c5.Compile(c5.File("rules.ops"))
//	...
//	engine := program.NewEngine(c5.Options{})
//	engine.Make("order", c5.Fields{"total": c5.Int(250)})
//	err = engine.Run(ctx)
//	for element := range engine.Elements("discount") { ... }
//
// [Engine.MakeFrom], [FieldsOf] and [Element.Decode] carry structs in and out by their field tags.
// [Struct] declares a class for a type. [File] and [Reader] give data files as well as rules.
// [Engine.Load] adds rules or data to an engine that has run.
//
// [Engine.WhyNot] says why a rule does not fire, and [Engine.Why] where an element came from.
// [Options.OnFiring] follows a run, and [Engine.Profile] finds its costly rules. [Engine.WriteReport]
// writes a run as a web page. [Program.Check] and [Program.WriteGraph] look at rules without running.
//
// Rules reach only what their host grants. With the zero [Compiler] and [Options] they have no
// file, no standard stream and no external function.
//
// The rule language is described in docs/language.md in this module.
package c5
