// Package files groups the packages that read and write users' files, so that the engine need
// know no encoding and no data format.
//
// For reading, textfile decodes bytes to text, and datafile turns CSV and JSON into elements. For
// writing, dump turns working memory into files that can be loaded again, and atomicfile replaces
// a file whole or not at all.
package files
