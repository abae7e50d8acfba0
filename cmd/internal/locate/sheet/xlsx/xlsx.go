// Package xlsx reads the text of the cells of an Excel workbook (Office Open XML).
// Numbers and dates come as they are stored, and a formula as its last result.
//
// The libraries for this do not suit a command that is run in loops: excelize
// takes 2 ms to initialize, whether it is used or not, and xlsxreader takes a
// damaged worksheet for a short one.
package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// Magic is how a workbook begins, like any ZIP archive.
const Magic = "PK\x03\x04"

// maxPart bounds the XML that one member of the archive may unpack to.
const maxPart = 1 << 30

// A Sheet is a worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	Rows   []Row // those that hold something
}

// A Row has its cells from column A to the last that is filled.
type Row struct {
	Number int // from 1
	Cells  []string
}

// ErrOtherArchive says that the data is a ZIP archive of something else.
var ErrOtherArchive = errors.New("a ZIP archive, but no Excel workbook; save the sheet as .xlsx or CSV")

// Read returns the worksheets of a workbook, in order.
func Read(r io.ReaderAt, size int64) ([]Sheet, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil {
		return nil, fmt.Errorf("the workbook is truncated or damaged: %w", err)
	}
	b := &book{parts: map[string]*zip.File{}, room: maxCells}
	for _, f := range archive.File {
		b.parts[partKey(f.Name)] = f
	}
	sheets, err := b.read()
	if err != nil && err != ErrOtherArchive {
		err = fmt.Errorf("the workbook is damaged: %w", err)
	}
	return sheets, err
}

// A book is an archive of XML parts, which name each other through relationships.
type book struct {
	parts  map[string]*zip.File
	shared []string // texts that cells give by their index
	room   int      // cells that may still be read
}

func partKey(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

func (b *book) read() ([]Sheet, error) {
	main, err := b.mainPart()
	if err != nil {
		return nil, err
	}
	var workbook struct {
		XMLName xml.Name
		Sheets  []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := b.parse(main, func(d *xml.Decoder) error { return d.Decode(&workbook) }); err != nil {
		return nil, err
	}
	if workbook.XMLName.Local != "workbook" {
		return nil, ErrOtherArchive
	}
	links, err := b.links(main)
	if err != nil {
		return nil, err
	}
	targets := map[string]string{}
	for _, l := range links {
		targets[l.ID] = l.Target
		if path.Base(l.Type) == "sharedStrings" {
			if err := b.parse(l.Target, b.readShared); err != nil {
				return nil, err
			}
		}
	}
	sheets := make([]Sheet, len(workbook.Sheets))
	for i, listed := range workbook.Sheets {
		s := &sheets[i]
		s.Name, s.Hidden = listed.Name, listed.State != "" && listed.State != "visible"
		if err := b.parse(targets[listed.ID], func(d *xml.Decoder) error { return b.readRows(d, s) }); err != nil {
			return nil, fmt.Errorf("worksheet %q: %w", s.Name, err)
		}
	}
	return sheets, nil
}

func (b *book) mainPart() (string, error) {
	if b.parts["/_rels/.rels"] == nil {
		return "", ErrOtherArchive
	}
	links, err := b.links("/")
	if err != nil {
		return "", err
	}
	for _, l := range links {
		if path.Base(l.Type) == "officeDocument" && strings.HasSuffix(l.Target, ".xml") {
			return l.Target, nil
		}
	}
	return "", ErrOtherArchive
}

type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:",attr"`
	Target string `xml:",attr"`
}

// links returns the relationships of a part, with their targets as full paths.
func (b *book) links(part string) ([]link, error) {
	var list struct {
		Links []link `xml:"Relationship"`
	}
	dir, name := path.Split(part)
	err := b.parse(dir+"_rels/"+name+".rels", func(d *xml.Decoder) error { return d.Decode(&list) })
	for i, l := range list.Links {
		if !path.IsAbs(l.Target) {
			list.Links[i].Target = path.Join(dir, l.Target)
		}
	}
	return list.Links, err
}

// parse lets read decode a part, and then reads to its end, where the checksum is tested.
func (b *book) parse(part string, read func(*xml.Decoder) error) error {
	f := b.parts[partKey(part)]
	if f == nil {
		return fmt.Errorf("its part %q is missing", part)
	}
	if f.UncompressedSize64 > maxPart {
		return fmt.Errorf("its part %q unpacks to over 1 GiB", part)
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	if err := read(xml.NewDecoder(r)); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, r)
	return err
}
