// Package inspect groups the packages that explain a program or a run to a person. None of them
// changes what a program does.
//
// Two look at a program without running it: lint finds likely mistakes, and graph draws it. The
// others look at a run: record keeps its firings and elements, explain answers why and why-not,
// and report writes a record as a web page.
package inspect
