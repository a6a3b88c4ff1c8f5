package cli

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/proxlab/proxlab/internal/fit"
)

const fitTable = "\"=<b>\x1b[2Ja</b>\",y\n1,1\n2,3\n3,5\n"

func callFit(in string, args ...string) (code int, out, errOut string) {
	var stdout, stderr strings.Builder
	code = Main(append([]string{"fit"}, args...), strings.NewReader(in), &stdout, &stderr)
	return code, stdout.String(), stderr.String()
}

func TestFitPrintsItsResultAsJSON(t *testing.T) {
	code, out, errOut := callFit(fitTable, "--json", "--lambda1", "1", "--tol", "1e-10", "-")
	var keys map[string]any
	var result fit.Result
	if code != 0 || errOut != "" || json.Unmarshal([]byte(out), &keys) != nil || json.Unmarshal([]byte(out), &result) != nil {
		t.Fatalf("exit %d: %s%s", code, out, errOut)
	}
	for _, key := range strings.Fields("status message x objective residual iterations calls steps history intercept features seconds input") {
		if keys[key] == nil {
			t.Errorf("the key %s is missing", key)
		}
	}
	if math.Abs(result.X[0]-1.5) > 1e-8 || math.Abs(result.Objective-1.75) > 1e-8 {
		t.Errorf("got %s", out)
	}
}

func TestFitKeepsNamesAsText(t *testing.T) {
	plot := filepath.Join(t.TempDir(), "path.svg")
	_, table, _ := callFit(fitTable, "--cv", "3", "--plot", plot, "-")
	_, csv, certificate := callFit(fitTable, "--csv", "-")
	svg, _ := os.ReadFile(plot)
	if strings.Contains(table, "\x1b") || !strings.Contains(table, "=<b>") {
		t.Errorf("the table is %q", table)
	}
	if !strings.Contains(csv, "\n'=<b>") || !strings.Contains(certificate, "residual η") {
		t.Errorf("the CSV is %q, with %q", csv, certificate)
	}
	if strings.Contains(string(svg), "<b>") || !strings.Contains(string(svg), "&lt;b&gt;") {
		t.Errorf("the SVG is %q", svg)
	}
}

func TestFitWithSecondFiles(t *testing.T) {
	const matrix = "%%MatrixMarket matrix array real general\n2 1\n"
	response, rows := filepath.Join(t.TempDir(), "b.txt"), filepath.Join(t.TempDir(), "new.mtx")
	for path, content := range map[string]string{response: "3\n5\n", rows: matrix + "0\n10\n"} {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	code, out, errOut := callFit(matrix+"1\n2\n", "--response", response, "--predict", rows, "--lambda1", "0", "--tol", "1e-12", "-")
	if code != 0 || !strings.Contains(strings.Join(strings.Fields(out), " "), "row prediction 1 1 2 21 ") {
		t.Errorf("exit %d: %s%s", code, out, errOut)
	}
}

func TestFitExitCodes(t *testing.T) {
	for _, c := range []struct {
		args string
		code int
		says string
	}{
		{"--sample two-classes --method ista --max-iter 2", 1, "max-iterations"},
		{"--sample two", 2, "two-classes"},
		{"", 2, "give one FILE"},
		{"--target z -", 2, "names no column"},
		{"--plot a.pdf -", 2, ".svg or .png"},
		{"--plot missing/a.svg -", 2, "no folder"},
		{"--degree 0 -", 2, "above 0"},
		{"--csv=path -", 2, "needs --path"},
		{"--lambda1 much -", 2, "must be a number"},
	} {
		code, out, errOut := callFit(fitTable, strings.Fields(c.args)...)
		if code != c.code || !strings.Contains(out+errOut, c.says) {
			t.Errorf("%s: exit %d: %s%s", c.args, code, out, errOut)
		}
	}
}

// The page offers a request as a command, so every option must have the flag of its name.
func TestFitFlagsRepeatARequest(t *testing.T) {
	var request fit.Request
	fillFitOptions(reflect.ValueOf(&request).Elem())
	request.File, request.Read.NoTarget = "", false
	parsed, cmd := &fitCommand{}, &cobra.Command{}
	parsed.declareFlags(cmd)
	if err := cmd.ParseFlags(request.Arguments()); err != nil || !reflect.DeepEqual(parsed.Request, request) {
		t.Errorf("%v: got %+v, want %+v", err, parsed.Request, request)
	}
}

func fillFitOptions(value reflect.Value) {
	switch value.Kind() {
	case reflect.Struct:
		for field, inner := range value.Fields() {
			if field.Tag.Get("json") != "-" {
				fillFitOptions(inner)
			}
		}
	case reflect.Pointer:
		value.Set(reflect.New(value.Type().Elem()))
	case reflect.Slice:
		value.Set(reflect.MakeSlice(value.Type(), 2, 2))
		fillFitOptions(value.Index(0))
		fillFitOptions(value.Index(1))
	case reflect.String:
		value.SetString("a b")
	case reflect.Bool:
		value.SetBool(true)
	default:
		value.Set(reflect.ValueOf(3).Convert(value.Type()))
	}
}
