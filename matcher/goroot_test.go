package matcher

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/build"
	"go/format"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/glush/glush/internal/race"
)

// TestTheTestsOfRegexpPass runs package regexp's own tests, read from GOROOT, against
// this package. It leaves out only the functions that call regexp's private ones.
func TestTheTestsOfRegexpPass(t *testing.T) {
	if testing.Short() || race.Enabled {
		t.Skip("runs the go command")
	}
	std, err := build.Import("regexp", "", 0)
	if err != nil || !slices.Contains(std.TestGoFiles, "all_test.go") {
		t.Skip("the tests of regexp are not installed")
	}
	files := token.NewFileSet()
	parse := func(name string) *ast.File {
		f, err := parser.ParseFile(files, filepath.Join(std.Dir, name), nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		return f
	}
	private := map[string]bool{}
	for _, name := range std.GoFiles {
		for _, decl := range parse(name).Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Recv == nil {
				private[f.Name.Name] = !f.Name.IsExported()
			}
		}
	}
	// One test only wants a text longer than this private constant.
	const shim = "\nconst maxBacktrackVector = 256 << 10\n"

	// An overlay puts the files in a folder of this module that is not on disk.
	here, _ := os.Getwd()
	overlay := map[string]string{}
	for name, more := range map[string]string{"all_test.go": shim, "find_test.go": ""} {
		var source bytes.Buffer
		format.Node(&source, files, publicPart(parse(name), private))
		copied := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(copied, append(source.Bytes(), more...), 0o666); err != nil {
			t.Fatal(err)
		}
		overlay[filepath.Join(here, "fromgoroot", name)] = copied
	}
	spec, _ := json.Marshal(map[string]map[string]string{"Replace": overlay})
	scratch := t.TempDir()
	specFile, binary := filepath.Join(scratch, "overlay.json"), filepath.Join(scratch, "regexp.test.exe")
	os.WriteFile(specFile, spec, 0o666)
	if out, err := exec.Command("go", "test", "-c", "-vet=off", "-overlay", specFile, "-o", binary, "./fromgoroot").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	out, err := exec.Command(binary, "-test.v").CombinedOutput()
	if err != nil || bytes.Count(out, []byte("--- PASS")) < 30 || !bytes.Contains(out, []byte("--- PASS: TestDeepEqual")) {
		t.Errorf("%v\n%s", err, out)
	}
}

// publicPart removes from f the functions that call a private one, and has it import this package.
func publicPart(f *ast.File, private map[string]bool) *ast.File {
	used := map[string]bool{}
	f.Decls = slices.DeleteFunc(f.Decls, func(decl ast.Decl) bool {
		var names []string // of the functions that it calls, and with a dot, of the packages
		ast.Inspect(decl, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.CallExpr:
				if id, ok := n.Fun.(*ast.Ident); ok {
					names = append(names, id.Name)
				}
			case *ast.SelectorExpr:
				if id, ok := n.X.(*ast.Ident); ok {
					names = append(names, id.Name+".")
				}
			}
			return true
		})
		if slices.ContainsFunc(names, func(name string) bool { return private[name] }) {
			return true
		}
		for _, name := range names {
			used[name] = true
		}
		return false
	})
	imports := f.Decls[0].(*ast.GenDecl)
	imports.Specs = slices.DeleteFunc(imports.Specs, func(spec ast.Spec) bool {
		return !used[path.Base(strings.Trim(spec.(*ast.ImportSpec).Path.Value, `"`))+"."]
	})
	imports.Specs = append(imports.Specs, &ast.ImportSpec{
		Name: ast.NewIdent("."),
		Path: &ast.BasicLit{Kind: token.STRING, Value: strconv.Quote("github.com/glush/glush/matcher")},
	})
	f.Imports = nil
	return f
}
