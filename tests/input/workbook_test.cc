#include <fmt/format.h>

#include "input/workbooks/workbook.h"
#include "support/checks.h"
#include "support/reading.h"
#include "support/workbooks.h"

namespace dofsp::test {
namespace {

// A sheet as CSV, or the error.
std::string sheet_of(const std::string& bytes, const std::string& name = "",
                     const Reporter& report = {}) {
  try {
    const std::string text = read_workbook({"f", bytes}, name, false, report).content;
    return text.starts_with("sep=") ? text.substr(text.find('\n') + 1) : text;
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string xlsx_row(const Words& texts) {
  std::string row = "<row>";
  for (const std::string& text : texts) row += "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
  return row + "</row>";
}

std::string xlsx_cells(const std::string& cells, const XlsxExtras& extras = {}) {
  return sheet_of(zipped(xlsx_parts({{"S", "<row>" + cells + "</row>"}}, extras)));
}

std::string ods_rows(const std::string& rows) { return sheet_of(zipped(ods_parts({{"S", rows}}))); }

std::string ods_cell(const std::string& attributes, const std::string& shown) {
  return fmt::format("<table:table-cell {}><text:p>{}</text:p></table:table-cell>", attributes,
                     shown);
}

TEST(Xlsx, StringsAreSharedRichOrInline) {
  EXPECT_EQ(xlsx_cells("<c t='s'><v>1</v></c><c t='s'><v>0</v></c><c r='D1' "
                       "t='inlineStr'><is><t>a, &quot;b&quot;</t></is></c>",
                       {"<si><t>R&amp;D_x0021_</t></si><si><r><t>Old "
                        "</t></r><r><t>Mill</t></r><rPh><t>sound</t></rPh></si>"}),
            "Old Mill,R&D!,,\"a, \"\"b\"\"\"\n");
  EXPECT_THAT(xlsx_cells("<c t='s'><v>7</v></c>"), HasSubstr("damaged"));
}

TEST(Xlsx, NumbersAreAsShown) {
  EXPECT_EQ(xlsx_cells("<c><v>31001.0</v></c><c><v>0.30000000000000004</v></c><c><v>1.2E+3</v></"
                       "c><c t='b'><v>0</v></c>"),
            "31001,0.3,1200,FALSE\n");
  EXPECT_EQ(
      xlsx_cells(
          "<c s='1'><v>501</v></c><c s='2'><v>0.125</v></c><c s='3'><v>3.1</v></c>",
          {.styles =
               "<numFmts><numFmt numFmtId='164' formatCode='00000'/></numFmts><cellXfs><xf/><xf "
               "numFmtId='164'/><xf numFmtId='9'/><xf numFmtId='2'/></cellXfs>"}),
      "00501,12.5%,3.10\n");
}

TEST(Xlsx, DatesFollowTheWorkbooksSystem) {
  const std::string cells =
      "<c s='1'><v>46447</v></c><c s='2'><v>46447.374999999</v></c><c s='3'><v>0.75</v></c>";
  const std::string styles =
      "<cellXfs><xf/><xf numFmtId='14'/><xf numFmtId='22'/><xf numFmtId='20'/></cellXfs>";
  EXPECT_EQ(xlsx_cells(cells, {.styles = styles}), "2027-03-01,2027-03-01T09:00,18:00\n");
  EXPECT_EQ(xlsx_cells(cells, {.styles = styles, .properties = "date1904='1'"}),
            "2031-03-02,2031-03-02T09:00,18:00\n");
  // Excel counts a 29 February 1900.
  EXPECT_EQ(xlsx_cells("<c s='1'><v>59</v></c><c s='1'><v>61</v></c>", {.styles = styles}),
            "1900-02-28,1900-03-01\n");
}

TEST(Xlsx, AFormulaGivesItsStoredValue) {
  EXPECT_EQ(xlsx_cells("<c><f>1+2</f><v>3</v></c><c t='str'><f>A1</f><v>yes</v></c><c "
                       "t='e'><f>NA()</f><v>#N/A</v></c>"),
            "3,yes,#N/A\n");
  EXPECT_THAT(xlsx_cells("<c><f>1+2</f><v/></c>"), HasSubstr("formula"));
}

TEST(Ods, CellsGiveTheirValuesAndRepeat) {
  EXPECT_EQ(
      ods_rows("<table:table-row>" +
               ods_cell("office:value-type='float' office:value='1234.5'", "1.234,5") +
               ods_cell("office:value-type='date' office:date-value='2027-03-01'", "01.03.27") +
               ods_cell("office:value-type='time' office:time-value='PT09H30M00S'", "9:30") +
               ods_cell("office:value-type='boolean' office:boolean-value='true'", "WAHR") +
               "</table:table-row>"),
      "1234.5,2027-03-01,09:30,TRUE\n");
  EXPECT_EQ(ods_rows("<table:table-row table:number-rows-repeated='2'>" +
                     ods_cell("table:number-columns-repeated='2'",
                              "a<text:s text:c='2'/><text:span>b</text:span>") +
                     "<table:table-cell><office:annotation><text:p>aside</text:p></"
                     "office:annotation><text:p>c</text:p></table:table-cell>"
                     "<table:table-cell table:number-columns-repeated='16000'/></table:table-row>"
                     "<table:table-row table:number-rows-repeated='1048570'><table:table-cell "
                     "table:number-columns-repeated='16384'/></table:table-row>"),
            "a  b,a  b,c\na  b,a  b,c\n");
}

TEST(Workbooks, TheFirstSheetWithRowsIsTheDefault) {
  const std::string book = zipped(
      xlsx_parts({{"Empty", ""}, {"One", xlsx_row({"a", "b"})}, {"Two", xlsx_row({"c", "d"})}}));
  std::string told;
  EXPECT_EQ(sheet_of(book, "", record_in(told)), "a,b\n");
  EXPECT_THAT(told, AllOf(HasSubstr("'One'"), HasSubstr("--sheet")));
  EXPECT_THAT(ranked(book), HasSubstr("f, sheet 'One':1: no column is named 's'"));
  EXPECT_EQ(sheet_of(book, "two"), "c,d\n");
  EXPECT_THAT(sheet_of(book, "Three"), AllOf(HasSubstr("'Three'"), HasSubstr("'Two'")));
}

TEST(Workbooks, ServeAsCatalogsAndAsSets) {
  const std::string catalog = zipped(xlsx_parts(
      {{"S", xlsx_row({"venue", "s"}) + xlsx_row({"Mill, east", "2"}) + xlsx_row({"Hall", "1"})}}));
  EXPECT_EQ(ranked(catalog), "Hall Mill, east");
  EXPECT_EQ(read_files(
                catalog,
                zipped(xlsx_parts({{"S", xlsx_row({"venue", "me"}) + xlsx_row({"Mill, east", "x"}) +
                                             xlsx_row({"Hall"})}})))
                .items,
            "Mill, east");
  EXPECT_EQ(read_files(catalog, zipped(xlsx_parts({{"S", xlsx_row({"Mill, east"})}}))).items,
            "Mill, east");
  EXPECT_THAT(ranked(zipped(xlsx_parts(
                  {{"S", xlsx_row({"i", "s"}) + xlsx_row({"a", "1"}) +
                             "<row r='7'><c><v>1</v></c><c t='str'><v>3//4</v></c></row>"}}))),
              HasSubstr(":7: '3//4'"));
}

TEST(Workbooks, WhatUnpacksPastTheLimitIsRefused) {
  std::string book = zipped(xlsx_parts({{"S", xlsx_row({"a"})}}));
  // The first part's size, in the archive's directory.
  book.replace(book.find("PK\1\2") + 24, 4, "\1\1\1\x41");
  EXPECT_THAT(sheet_of(book), HasSubstr("1 GiB"));
  EXPECT_THAT(
      ods_rows("<table:table-row table:number-rows-repeated='1000000'>" +
               ods_cell("table:number-columns-repeated='16000'", "a") + "</table:table-row>"),
      HasSubstr("1 GiB"));
  EXPECT_THAT(sheet_of(zipped({{"mimetype", "application/vnd.oasis.opendocument.spreadsheet"},
                               {"content.xml", "<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>"}})),
              HasSubstr("damaged"));
}

TEST(Workbooks, DamageNeverChangesACell) {
  const std::string book = zipped(xlsx_parts({{"S", xlsx_row({"Mill", "Hall"})}}), false);
  for (std::size_t at = 0; at < book.size(); at += 3) {
    std::string flipped = book;
    flipped[at] ^= 1;
    ASSERT_THAT(sheet_of(flipped), testing::AnyOf("Mill,Hall\n", testing::StartsWith("f"))) << at;
  }
  EXPECT_THAT(sheet_of(book.substr(0, book.size() / 2)), HasSubstr("damaged"));
  EXPECT_THAT(sheet_of(zipped({{"a.txt", "a"}})), HasSubstr("not an .xlsx or .ods"));
}

TEST(Workbooks, AFormatsUnitIsPartOfItsNumber) {
  for (const auto& [code, shown] : {std::pair{"0&quot; GB&quot;", "5000 GB"},
                                    {"#,##0.00\\ [$€-407]", "5000.00 €"},
                                    {"[$¥-411]#,##0", "¥5000"},
                                    {"_($* #,##0_);_($* (#,##0)", "$5000"},
                                    {"[$CHF] 0", "5000 CHF"},
                                    {"General\\ \\k\\g", "5000 kg"},
                                    {"&quot;SKU-&quot;00000", "SKU-05000"},
                                    {"0,&quot;k&quot;", "5000"},
                                    {"[Red]0", "5000"}}) {
    EXPECT_EQ(xlsx_cells("<c><v>5000</v></c>",
                         {.styles = fmt::format(
                              "<numFmts><numFmt numFmtId='164' "
                              "formatCode='{}'/></numFmts><cellXfs><xf numFmtId='164'/></cellXfs>",
                              code)}),
              std::string(shown) + "\n");
  }
  EXPECT_EQ(
      ods_rows("<table:table-row>" +
               ods_cell("office:value-type='float' office:value='2'", "2 TB") +
               ods_cell("office:value-type='currency' office:currency='EUR' office:value='2.5'",
                        "2,50 €") +
               "</table:table-row>"),
      "2 TB,2.5 EUR\n");
}

TEST(Workbooks, ANumberIsNeverReadWithATextsComma) {
  EXPECT_THAT(ranked(zipped(xlsx_parts(
                  {{"S", xlsx_row({"i", "s"}) + "<row><c><v>1</v></c><c><v>1.234</v></c></row>" +
                             xlsx_row({"b", "950,5"})}}))),
              HasSubstr("--decimal"));
}

TEST(Workbooks, AMergedCellShowsInEachOfItsRows) {
  EXPECT_EQ(sheet_of(zipped(xlsx_parts(
                {{"S", xlsx_row({"i", "busy"}) + xlsx_row({"a, 1", "x"}) + xlsx_row({"b"}) +
                           xlsx_row({"c"}) + "<mergeCell ref='B2:B3'/>"}}))),
            "i,busy\n\"a, 1\",x\nb,x\nc,\n");
  const auto row = [](const std::string& cells) {
    return "<table:table-row>" + cells + "</table:table-row>";
  };
  EXPECT_EQ(ods_rows(row(ods_cell("", "day") + ods_cell("", "time")) +
                     row(ods_cell("table:number-rows-spanned='2'", "Mon") + ods_cell("", "am")) +
                     row("<table:covered-table-cell/>" + ods_cell("", "pm"))),
            "day,time\nMon,am\nMon,pm\n");
}

}  // namespace
}  // namespace dofsp::test
