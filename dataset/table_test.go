package dataset

import (
	"bytes"
	"compress/gzip"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/proxlab/proxlab/solvers/matrix"
)

func rowsOf(a matrix.Matrix) [][]float64 {
	m, n := a.Dims()
	rows := make([][]float64, m)
	for j := range n {
		column := make([]float64, m)
		a.AddColumn(column, j, 1)
		for i, v := range column {
			rows[i] = append(rows[i], v)
		}
	}
	return rows
}

func mustRead(t *testing.T, text string, options Options) *Data {
	t.Helper()
	data, err := Read(strings.NewReader(text), options)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func hasNote(t *testing.T, data *Data, part string) {
	t.Helper()
	if !slices.ContainsFunc(data.Report.Notes, func(note string) bool { return strings.Contains(note, part) }) {
		t.Errorf("no note has %q: %q", part, data.Report.Notes)
	}
}

func encoded(text string, to encoding.Encoding) string {
	text, _ = to.NewEncoder().String(text)
	return text
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

const cleanTable = "größe,city,y\n1.5,Köln,-2\n1200.25,New York,4\n-3,Köln,0.5\n"

func replaced(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanTable) }

var savedForms = map[string]string{
	"clean":            cleanTable,
	"byte-order mark":  "\ufeff" + cleanTable,
	"utf-16":           encoded(replaced(",", "\t", "\n", "\r\n"), unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"utf-16 unmarked":  encoded(cleanTable, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
	"windows-1252":     encoded(cleanTable, charmap.Windows1252),
	"stray byte":       strings.Replace(cleanTable, "Köln", "K\xf6ln", 1),
	"decomposed":       strings.Replace(cleanTable, "Köln", "Ko\u0308ln", 1),
	"gzip":             gzipped(cleanTable),
	"old mac":          replaced("\n", "\r"),
	"decimal comma":    replaced(",", ";", ".", ","),
	"tabs and commas":  replaced(",", "\t", ".", ","),
	"quoted commas":    replaced("1.5", `"1,5"`, "1200.25", `"1200,25"`, "0.5", `"0,5"`),
	"thousands points": replaced(",", ";", "1200.25", "1.200,25", ".", ","),
	"thousands spaces": replaced(",", ";", "1200.25", "1\u00a0200,25", ".", ","),
	"thousands commas": replaced("1200.25", `"$1,200.25"`),
	"negatives":        replaced("-2", "(2)", "-3", "−3"),
	"exponents":        replaced("1.5", "15E-1", "0.5", "5.0D-01"),
	"padded":           replaced(",", " , ", "Köln", ` "Köln" `),
	"comma and tab":    replaced(",", ",\t"),
	"spaces, commas":   replaced(",", " ", ".", ",", "New York", `"New York"`),
	"all quoted":       `"` + strings.TrimSuffix(replaced(",", `","`, "\n", "\"\n\""), `"`),
	"space-aligned":    replaced(",", "   ", "New York", `"New York"`),
	"aligned names":    replaced(",", "  "),
	"title":            "Towns, measured\n\n" + cleanTable,
	"dated title":      "Towns 2024 2025\n\n" + replaced(",", " ", "New York", `"New York"`),
	"other quotes":     replaced("1.5", "'1.5'", "Köln", "'Köln'", "-3", `="-3"`),
	"padded title":     "Towns,,\nRows,3,\n,,\n" + cleanTable,
	"export details":   "Exported: today\nRows,3\n\n" + cleanTable,
	"aligned title":    "Towns as measured in May\n" + replaced(",", " ", "New York", `"New York"`),
	"comments":         "# made in May\n# " + strings.Replace(cleanTable, "-2\n", "-2\n# a remark\n", 1),
	"blank rows":       replaced("\n", "\n\n  \n,,\n"),
	"trailing comma":   replaced("\n", ",\n"),
	"sep line":         "sep=;\n" + replaced(",", ";"),
	"fence":            "```csv\n" + cleanTable + "```\n",
	"markdown":         "| größe | city | y |\n|---|---|---|\n| 1.5 | Köln | -2 |\n| 1200.25 | New York | 4 |\n| -3 | Köln | 0.5 |\n",
	"row numbers":      ",größe,city,y\n0,1.5,Köln,-2\n1,1200.25,New York,4\n2,-3,Köln,0.5\n",
	"R's row names":    "größe city y\n\"a\" 1.5 Köln -2\n\"b\" 1200.25 \"New York\" 4\n\"c\" -3 Köln 0.5\n",
	"line in a cell":   replaced("New York", "\"New\nYork\""),
	"colour codes":     replaced("New York", "\x1b[31mNew York\x1b[0m\x00"),
}

func TestSavedFormsReadAlike(t *testing.T) {
	for name, text := range savedForms {
		t.Run(name, func(t *testing.T) {
			data := mustRead(t, text, Options{})
			equal(t, "A", rowsOf(data.A), [][]float64{{1.5, 1, 0}, {1200.25, 0, 1}, {-3, 1, 0}})
			equal(t, "b", data.B, []float64{-2, 4, 0.5})
			equal(t, "names", data.Names, []string{"größe", "city=Köln", "city=New York"})
			hasNote(t, data, "one-hot")
		})
	}
}

// A page shows the report as the values of its controls, and sends them back as options.
func TestReportRepeatsTheReading(t *testing.T) {
	for name, text := range savedForms {
		t.Run(name, func(t *testing.T) {
			first := mustRead(t, text, Options{})
			r := first.Report
			again := mustRead(t, text, Options{Format: r.Format, Delimiter: r.Delimiter, Decimal: r.Decimal, Header: r.Header, Skip: &r.Skip, RowNumbers: r.RowNumbers})
			equal(t, "A", rowsOf(again.A), rowsOf(first.A))
		})
	}
}

func TestOptionsOverrule(t *testing.T) {
	for name, c := range map[string]struct {
		text    string
		options Options
		a       [][]float64
		b       []float64
		note    string
	}{
		"no header":        {"1,2\n3,4\n", Options{}, [][]float64{{1}, {3}}, []float64{2, 4}, "the last one"},
		"title, no header": {"My data\n1,2\n3,4\n", Options{}, [][]float64{{1}, {3}}, []float64{2, 4}, "My data"},
		"named response":   {"Label,a\n1,2\n3,4\n", Options{}, [][]float64{{2}, {4}}, []float64{1, 3}, "its name"},
		"numbers":          {"1,2,7\n3,4,8\n", Options{Target: "1", Drop: []string{"2"}}, [][]float64{{7}, {8}}, []float64{1, 3}, "Dropped"},
		"letter case":      {"a,b,c,d\n1,2,x,4\n", Options{Target: "A", Drop: []string{"C,d"}}, [][]float64{{2}}, []float64{1}, "c, d"},
		"missing rows":     {"a,y\n1,2\n?,3\n4,\n5\n6,7\n", Options{DropMissing: true}, [][]float64{{1}, {6}}, []float64{2, 7}, "3, 4, 5"},
		"missing first":    {"a,y\nNA,NA\n6,7\n", Options{DropMissing: true}, [][]float64{{6}}, []float64{7}, "1 row"},
		"missing dropped":  {"a,b,y\n1,,2\n3,?,4\n", Options{Drop: []string{"b"}}, [][]float64{{1}, {3}}, []float64{2, 4}, "Dropped"},
		"missing word":     {"a,y\n1,2\n-999,3\n", Options{Missing: []string{"-999"}, DropMissing: true}, [][]float64{{1}}, []float64{2}, "1 row"},
		"coded category":   {"a,y\n10,1\n9,2\n", Options{Categorical: []string{"a"}}, [][]float64{{0, 1}, {1, 0}}, []float64{1, 2}, "9, 10"},
		"text classes":     {"a,y\n1,yes\n2,No\n", Options{}, [][]float64{{1}, {2}}, []float64{1, -1}, "y"},
		"positive":         {"a,y\n1,yes\n2,No\n", Options{Positive: "no"}, [][]float64{{1}, {2}}, []float64{-1, 1}, "y"},
		"units":            {"a,y\nkg,m\n1,2\n", Options{Header: "units"}, [][]float64{{1}}, []float64{2}, "units"},
		"numbered header":  {"0,1,2\n4,5,6\n", Options{Header: "yes"}, [][]float64{{4, 5}}, []float64{6}, "last"},
		"footer":           {"a,y\n1,2\nSource: us\n", Options{SkipFooter: 1}, [][]float64{{1}}, []float64{2}, "footer"},
		"thousands":        {"a;y\n1,234;2\n", Options{Decimal: "point"}, [][]float64{{1234}}, []float64{2}, "thousands"},
		"percent":          {"a,y\n50%,2\n", Options{}, [][]float64{{0.5}}, []float64{2}, "fractions"},
		"only words":       {"a,y\nu,no\nv,yes\nu,no\n", Options{}, [][]float64{{1, 0}, {0, 1}, {1, 0}}, []float64{-1, 1, -1}, "one-hot"},
		"code page":        {encoded("вес,y\nда,2\n", charmap.Windows1251), Options{Encoding: "cp1251"}, [][]float64{{1}}, []float64{2}, "вес"},
	} {
		t.Run(name, func(t *testing.T) {
			data := mustRead(t, c.text, c.options)
			equal(t, "A", rowsOf(data.A), c.a)
			equal(t, "b", data.B, c.b)
			hasNote(t, data, c.note)
		})
	}
}

var badFiles = map[string]struct {
	text        string
	row, column int
	says        string
}{
	"word":             {"a,y\n1,1\n2,3\noops,5\n4,7\n", 4, 1, `"oops" is not a finite number, but the column holds numbers. Pass --missing oops --drop-missing`},
	"word first":       {"a,y\noops,5\n4,7\n5,8\n", 2, 1, "oops"},
	"word, no header":  {"oops,5\n4,7\n5,8\n", 1, 1, "--header yes"},
	"word in response": {"a,y\n1,1\n2,high\n3,4\n", 3, 2, "high"},
	"infinity":         {"a,y\n1,1\ninf,2\n3,4\n", 3, 1, "inf"},
	"overflow":         {"a,y\n1,1\n1e999,2\n3,4\n", 3, 1, "1e999"},
	"number in words":  {"a,y\nu,1\nv,2\n3,4\n", 4, 1, "--categorical a"},
	"empty cell":       {"a,b,y\n1,2,3\n\n4,,6\n", 4, 2, "--drop-missing"},
	"short row":        {"a,b,y\n1,2,3\n4,5\n7,8,9\n", 3, 3, "ends after 2 cells"},
	"long row":         {"a,y\n1,2\n3,4,5\n6,7\n", 3, 3, "beyond"},
	"short header":     {"a,y\n1.5,2,3\n4.5,5,6\n", 1, 0, "2 names"},
	"either mark":      {"a;y\n1,234;2\n5,678;3\n", 2, 1, "--decimal comma"},
	"both marks":       {"a;y\n1,5;2.5\n2,5;3\n", 2, 2, "one decimal mark"},
	"two headers":      {"a,y\nkg,m\n1,2\n3,4\n", 2, 0, "--header units"},
	"years":            {"town,2019,2020\nu,1,2\nv,3,4\n", 1, 0, "--header yes"},
	"totals":           {"town,a,y\nu,1,2\nv,3,4\nTotal,4,6\n", 4, 1, "--skip-footer 1"},
	"two spellings":    {"a,y\nOslo,1\nBern,2\noslo,3\n", 4, 1, "spelt in two ways"},
	"unit":             {"a,y\n1.5 kg,1\n2 kg,2\n3 kg,3\n", 2, 1, "unit"},
	"three classes":    {"a,y\n1,u\n2,v\n3,w\n", 4, 2, "--target"},
	"open quote":       {"a,y\nu,1\n\"v,2\nu,3\n", 3, 1, "never closed"},
	"one column":       {"a\n1\n2\n", 0, 0, "No column is left"},
	"header only":      {"a,y\n", 0, 0, "no data rows"},
	"empty":            {" \n", 0, 0, "empty"},
	"binary":           {"\x89PNG\x01\x02\x03\x04\x05", 0, 0, "not text"},
	"cut gzip":         {gzipped(cleanTable)[:30], 0, 0, "cut short"},
	"old excel":        {"\xd0\xcf\x11\xe0", 0, 0, ".xlsx"},
	"libsvm word":      {"1 1:2 2:3\n-1 1:2 2:oops\n", 2, 3, "oops"},
	"libsvm repeat":    {"1 1:2 1:3\n", 1, 0, "twice"},
	"libsvm pair":      {"1 1:2 2:3\n1 1:2 3\n", 2, 3, "index:value"},
	"market banner":    {"\x1b[31m" + banner + "array real general\n1 1\n5\n", 1, 0, "starts with"},
	"dashes as units":  {"a,y\n-,-\n1,2\n", 2, 1, "--header units"},
	"market index":     {banner + "coordinate real general\n2 2 1\n3 1 5\n", 3, 1, "from 1 to 2"},
	"market short":     {banner + "coordinate real general\n2 2 2\n1 1 5\n", 0, 0, "cut short"},
	"market long":      {banner + "array real general\n1 1\n5\n6\n", 4, 0, "goes on"},
	"market complex":   {banner + "coordinate complex general\n1 1 1\n1 1 5 6\n", 1, 4, "complex"},
	"market triangles": {banner + "coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5\n", 0, 0, "twice"},
}

func TestErrorsNameThePlace(t *testing.T) {
	for name, c := range badFiles {
		t.Run(name, func(t *testing.T) {
			_, err := Read(strings.NewReader(c.text), Options{})
			bad, ok := errors.AsType[*Error](err)
			if !ok || bad.Row != c.row || bad.Column != c.column || !strings.Contains(err.Error(), c.says) {
				t.Errorf("got %v, want row %d, column %d and %q", err, c.row, c.column, c.says)
			}
		})
	}
}

func TestSecondFileIsCodedLikeTheFirst(t *testing.T) {
	first := mustRead(t, "a,town,y\n1,u,no\n2,v,yes\n3,w,no\n", Options{})
	for text, b := range map[string][]float64{
		"Y;note;TOWN;a\nyes;hi;w;1,5\n": {1},
		"town,a\nw,1.5\n":               nil,
		"a,town,y\n1.5,w,\n":            nil,
		"1.5,w\n":                       nil,
	} {
		second, err := first.ReadLike(strings.NewReader(text), Options{})
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		equal(t, "A", rowsOf(second.A), [][]float64{{1.5, 0, 0, 1}})
		equal(t, "b", second.B, b)
	}
	for text, says := range map[string]string{"a,town\n1,z\n": "does not occur", "a,y\n1,no\n": `no column "town"`, "1 1:2\n": "format text"} {
		if _, err := first.ReadLike(strings.NewReader(text), Options{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%q: got %v, want %q", text, err, says)
		}
	}
}

func TestSigns(t *testing.T) {
	for text, want := range map[string][]float64{
		"a,y\n1,0\n2,1\n": {-1, 1}, "a,y\n1,2\n2,1\n": {1, -1}, "a,y\n1,1\n2,1\n": {1, 1}, "a,y\n1,0\n2,1\n3,2\n": nil, "a,y\n1,7\n2,7\n": nil,
	} {
		got, _ := mustRead(t, text, Options{}).Signs()
		equal(t, text, got, want)
	}
}
