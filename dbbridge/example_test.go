package dbbridge_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/c5/c5"
	"github.com/c5/c5/dbbridge"
)

const rules = `
	(literalize item name stock)
	(p restock (item ^stock 0) --> (modify 1 ^stock 100))`

// deliver adds an item in one transaction, and prints the table.
func deliver(ctx context.Context, path, name string, stock int64) (err error) {
	db, err := dbbridge.Open(ctx, path, dbbridge.Options{Create: true})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	program, err := c5.Compiler{Database: db}.Compile(c5.Text("stock.ops", rules))
	if err != nil {
		return err
	}
	engine := program.NewEngine(c5.Options{Database: db})
	defer func() { err = errors.Join(err, engine.Close()) }()
	if _, err := engine.Make("item", c5.Fields{"name": c5.Symbol(name), "stock": c5.Int(stock)}); err != nil {
		return err
	}
	if err := engine.Run(ctx); err != nil {
		return err
	}
	for item := range engine.Elements("item") {
		fmt.Printf("after %s: %v %v\n", name, item.Get("name"), item.Get("stock"))
	}
	return nil
}

// The second engine finds what the first has committed.
func Example() {
	directory, err := os.MkdirTemp("", "c5-example-")
	if err != nil {
		log.Fatal(err)
	}
	ctx, path := context.Background(), filepath.Join(directory, "shop.db")
	err = errors.Join(deliver(ctx, path, "bolt", 0), deliver(ctx, path, "nut", 7), os.RemoveAll(directory))
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// after bolt: bolt 100
	// after nut: bolt 100
	// after nut: nut 7
}
