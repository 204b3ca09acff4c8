// Command iflint checks that the init statement of an if or switch assigns a variable that the condition uses. Any
// other statement belongs on its own line.
//
// Usage:
//
//	go run ./dev/iflint DIRECTORY
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: iflint DIRECTORY")
		os.Exit(2)
	}
	positions, err := checkDirectory(os.Args[1])
	if err != nil {
		fmt.Fprintln(os.Stderr, "iflint:", err)
	}
	for _, position := range positions {
		fmt.Printf("%v: init statement is not used by the condition; move it to its own line\n", position)
	}
	if err != nil || len(positions) > 0 {
		os.Exit(1)
	}
}

func checkDirectory(root string) (positions []token.Position, err error) {
	fileSet := token.NewFileSet()
	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "node_modules":
			return filepath.SkipDir
		case filepath.Ext(path) != ".go":
			return nil
		}
		file, err := parser.ParseFile(fileSet, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for _, statement := range findViolations(file) {
			positions = append(positions, fileSet.Position(statement.Pos()))
		}
		return nil
	})
	return positions, err
}

// findViolations returns the init statements in file that assign nothing that their condition uses.
func findViolations(file *ast.File) (violations []ast.Stmt) {
	for node := range ast.Preorder(file) {
		var statement ast.Stmt
		var conditions []ast.Expr
		switch n := node.(type) {
		case *ast.IfStmt:
			statement, conditions = n.Init, []ast.Expr{n.Cond}
		case *ast.SwitchStmt:
			statement, conditions = n.Init, getSwitchConditions(n)
		}
		if statement != nil && !isUsedInCondition(statement, conditions) {
			violations = append(violations, statement)
		}
	}
	return violations
}

func getSwitchConditions(s *ast.SwitchStmt) (conditions []ast.Expr) {
	if s.Tag != nil {
		return []ast.Expr{s.Tag}
	}
	for _, clause := range s.Body.List {
		conditions = append(conditions, clause.(*ast.CaseClause).List...)
	}
	return conditions
}

func isUsedInCondition(statement ast.Stmt, conditions []ast.Expr) bool {
	assignment, ok := statement.(*ast.AssignStmt)
	if !ok {
		return false
	}
	var assignedNames []string
	for _, target := range assignment.Lhs {
		assignedNames = append(assignedNames, types.ExprString(target))
	}
	for _, condition := range conditions {
		for node := range ast.Preorder(condition) {
			if subexpression, ok := node.(ast.Expr); ok && slices.Contains(assignedNames, types.ExprString(subexpression)) {
				return true
			}
		}
	}
	return false
}
