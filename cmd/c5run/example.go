package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/c5/c5"
	"github.com/c5/c5/cmd/c5run/internal/examples"
)

func newExampleCommand(job *job) *cobra.Command {
	var size int
	var show, showData bool
	command := &cobra.Command{
		Use: "example [flags] [NAME]", Short: "List, run or print the built-in examples", Args: cobra.MaximumNArgs(1),
		Example: `  c5run example                           list them
  c5run example seating --size 200        run one, with generated data
  c5run example seating --print > my.ops  print it, to change and run`,
		ValidArgs: examples.Names(),
		RunE: func(command *cobra.Command, names []string) error {
			if len(names) == 0 {
				return listExamples(job.console)
			}
			example, err := examples.Find(names[0])
			if err != nil {
				return err
			}
			text, err := example.Text(size)
			if err != nil {
				return err
			}
			rules, data, err := examples.SplitData(text)
			switch {
			case err != nil:
				return err
			case showData && data == nil:
				return fmt.Errorf("example %s loads no data file", example.Name)
			case showData:
				return outputFailure(job.console.print(strings.TrimSuffix(data.Text, "\n")))
			case show:
				return outputFailure(job.console.print(strings.TrimSuffix(text, "\n")))
			}
			sources := []c5.Source{c5.Text(example.Name+".ops", rules)}
			if data != nil {
				sources = append(sources, c5.Text(data.Name, data.Text))
			}
			return job.run(command.Context(), nil, sources...)
		},
	}
	command.Flags().IntVar(&size, "size", 0, "generate data of size `N`")
	command.Flags().BoolVar(&show, "print", false, "print the program and its data instead of running them")
	command.Flags().BoolVar(&showData, "print-data", false, "print the data file that the program loads")
	job.loadFlags(command)
	job.runFlags(command)
	return command
}

func listExamples(console *console) error {
	var lines []string
	for _, example := range examples.All() {
		lines = append(lines, fmt.Sprintf("%-10s %s", example.Name, example.Summary))
	}
	return outputFailure(console.print(lines...))
}
