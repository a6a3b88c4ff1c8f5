package dataset

import (
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/proxlab/proxlab/solvers/matrix"
)

const banner = "%%MatrixMarket matrix "

var sparseFiles = map[string][][]float64{
	"+1 1:2 3:4\n-1 2:5\n":                                             {{2, 0, 4}, {0, 5, 0}},
	"# made in May\r\n1 qid:7 2:4 0:2 # one\r\n\r\n0\t1:5":             {{2, 0, 4}, {0, 5, 0}},
	"yes 2:1\nno\n":                                                    {{0, 1}, {0, 0}},
	banner + "coordinate real general\n%\n2 3 3\n2 2 2\n1 3 4\n2 2 3":  {{0, 0, 4}, {0, 5, 0}},
	banner + "coordinate integer symmetric\n2 2 2\n1 1 3\n2 1 4\n":     {{3, 4}, {4, 0}},
	banner + "coordinate real skew-symmetric\n2 2 1\n2 1 4\n":          {{0, -4}, {4, 0}},
	banner + "coordinate pattern general\n2 2 2\n1 2\n2 1\n":           {{0, 1}, {1, 0}},
	banner + "array real general\n2 3\n1\n2\n3\n4\n5\n6\n":             {{1, 3, 5}, {2, 4, 6}},
	banner + "array real symmetric\n2 2\n1\n2\n3\n":                    {{1, 2}, {2, 3}},
	"\ufeff" + banner + "ARRAY real skew-symmetric\n3 3\n1\n2\n3\n\n ": {{0, -1, -2}, {1, 0, -3}, {2, 3, 0}},
}

func TestSparseFormats(t *testing.T) {
	for text, want := range sparseFiles {
		equal(t, text, rowsOf(mustRead(t, text, Options{}).A), want)
		equal(t, text, rowsOf(mustRead(t, gzipped(text), Options{}).A), want)
	}
}

func TestSparseStaysSparse(t *testing.T) {
	data := mustRead(t, "1 1:2 100000:3\n0 5:1 7:?\n0 6:1\n", Options{DropMissing: true, Drop: []string{"x2"}})
	if _, sparse := data.A.(*matrix.Sparse); !sparse || data.A.Stored() != 3 {
		t.Errorf("got %T with %d entries", data.A, data.A.Stored())
	}
	equal(t, "name", data.Name(1), "x3")
	equal(t, "dropped", data.Report.DroppedRows, []int{2})

	second, err := data.ReadLike(strings.NewReader("3:7 200000:1\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "x3", second.A.DotColumn(1, []float64{1}), 7)
	hasNote(t, second, "1 value in columns")
}

func TestResponseFromSecondFile(t *testing.T) {
	for _, text := range []string{"1.5\n2\n3\n", "b\n1,5\n2\n3", "1.5 2 3\n", ",b\n0,1.5\n1,2\n2,3\n", banner + "array real general\n3 1\n1.5\n2\n3\n"} {
		data := mustRead(t, "1,2\n?,4\n5,6\n", Options{NoTarget: true, DropMissing: true})
		if err := data.ReadResponse(strings.NewReader(text), Options{}); err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		equal(t, text, data.B, []float64{1.5, 3})
	}
	data := mustRead(t, banner+"array real general\n2 1\n1\n2\n", Options{})
	if err := data.ReadResponse(strings.NewReader("1\n2\n3\n"), Options{}); err == nil || !strings.Contains(err.Error(), "3 values") {
		t.Errorf("got %v", err)
	}
}

func workbook(t testing.TB) string {
	book := excelize.NewFile()
	_, _ = book.NewSheet("Towns")
	_ = book.SetCellValue("Sheet1", "A1", "The data are on the next sheet.")
	rounded, _ := book.NewStyle(&excelize.Style{NumFmt: 1})
	for cell, row := range map[string][]any{
		"B1": {"Towns"}, "B3": {"größe", "city", "y"}, "B4": {1.5, "Köln", -2}, "B5": {1200.25, "New York", 4}, "B7": {-3, "Köln", "0.5"},
	} {
		if err := errors.Join(book.SetSheetRow("Towns", cell, &row), book.SetCellStyle("Towns", cell, cell, rounded)); err != nil {
			t.Fatal(err)
		}
	}
	saved, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return saved.String()
}

func TestWorkbook(t *testing.T) {
	data, want := mustRead(t, workbook(t), Options{}), mustRead(t, cleanTable, Options{})
	equal(t, "A", rowsOf(data.A), rowsOf(want.A))
	equal(t, "b", data.B, want.B)
	equal(t, "rows", data.Lines, []int{4, 5, 7})
	hasNote(t, data, `sheet "Towns"`)
}
