// Package xlsxtest writes small workbooks for tests.
package xlsxtest

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"io"
	"strings"
)

// A Sheet is a worksheet, with the content of its sheetData element.
type Sheet struct{ Name, State, Rows string }

// Rows returns the XML of rows of texts.
func Rows(rows ...[]string) string {
	var out strings.Builder
	for _, row := range rows {
		out.WriteString("<row>")
		for _, cell := range row {
			out.WriteString(`<c t="inlineStr"><is><t>`)
			xml.EscapeText(&out, []byte(cell))
			out.WriteString("</t></is></c>")
		}
		out.WriteString("</row>")
	}
	return out.String()
}

// Workbook returns a file with the given sheets. shared is the content of its table of texts.
func Workbook(shared string, sheets ...Sheet) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	add := func(name, content string) {
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: name}) // A Builder does not fail.
		io.WriteString(w, content)
	}
	link := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="%s" Type="relationships/%s" Target="%s"/>`, id, kind, target)
	}
	list, links := "", link("texts", "sharedStrings", "/xl/sharedStrings.xml")
	for i, s := range sheets {
		part := fmt.Sprintf("worksheets/%d.xml", len(sheets)-i) // The names of parts tell nothing of their order.
		list += fmt.Sprintf(`<sheet name="%s" state="%s" sheetId="%d" r:id="s%[3]d"/>`, s.Name, s.State, i)
		links += link(fmt.Sprint("s", i), "worksheet", part)
		add("xl/"+part, "<worksheet><sheetData>"+s.Rows+"</sheetData></worksheet>")
	}
	add("_rels/.rels", "<Relationships>"+link("main", "officeDocument", "xl/workbook.xml")+"</Relationships>")
	add("xl/workbook.xml", `<workbook xmlns:r="relationships"><sheets>`+list+"</sheets></workbook>")
	add("xl/_rels/workbook.xml.rels", "<Relationships>"+links+"</Relationships>")
	add("xl/sharedStrings.xml", "<sst>"+shared+"</sst>")
	archive.Close()
	return out.String()
}
