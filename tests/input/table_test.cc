#include "input/tables/table.h"

#include <nlohmann/json.hpp>

#include "support/checks.h"
#include "text/unicode.h"

namespace dofsp::test {
namespace {

using namespace std::string_literals;

std::string decoded(std::string bytes) { return decode_text("f", std::move(bytes)).content; }

TEST(Encoding, ReadsWhatPeopleSave) {
  EXPECT_EQ(decoded("\xEF\xBB\xBF"
                    "é\n"),
            "é\n");
  EXPECT_EQ(decoded("\xFF\xFE\xE9\0\n\0"s), "é\n");
  EXPECT_EQ(decoded("\xFE\xFF\0\xE9\0\n"s), "é\n");
  EXPECT_EQ(decoded("a\0\xE9\0\n\0"s), "aé\n");
  EXPECT_EQ(decoded("\xFF\xFE\0\0a\0\0\0"s), "a");
  EXPECT_EQ(decoded("caf\xE9 \x80\n"), "café €\n");
}

TEST(Encoding, RefusesWhatItCannotKnow) {
  EXPECT_THAT(error_of([] { decoded("é\ncaf\xE9\n"); }), HasSubstr("f:2: this line is not UTF-8"));
  EXPECT_THAT(error_of([] { decoded("a\n\x81\n"); }), HasSubstr("f:2: this is neither"));
  EXPECT_THAT(error_of([] {
                decoded(
                    "\xFF\xFE"
                    "a\0b"s);
              }),
              HasSubstr("UTF-16"));
  EXPECT_THAT(error_of([] { check_not_binary("f", "\xD0\xCF\x11\xE0"); }), HasSubstr("old .xls"));
  EXPECT_THAT(error_of([] { decoded("\x89PNG\r\n\x1a\n\1\2\xff\3"); }), HasSubstr("binary"));
  EXPECT_THAT(error_of([] { read_text("/dev/zero"); }), HasSubstr("binary"));
}

TEST(Unicode, TextStaysTextOnATerminal) {
  EXPECT_EQ(printable("a\x1b[2J\n\u009b\xff é"), "a\\x1b[2J\\n\\u009b\\xff é");
  EXPECT_EQ(trim("\u00A0 a b\u200B\t"), "a b");
}

TEST(Table, FindsTheDelimiterAndTheHeader) {
  for (const std::string content :
       {"a,b\nx,1\n", "a;b\rx;1,5\ry;2,5\r", "a\tb\r\nx, y\t1\r\n", "sep=|\na|b\nx|1",
        "Prices\n\na,b\nx,1\n", "Prices;\n;\na;b\nx;1\n", "# made by x, y, z\na,b\nx,1\ny,2\n",
        "\"a\", \"b\"\n\"x\", 1\n"}) {
    EXPECT_THAT(find_table({"f", content}).header, ElementsAre("a", "b")) << content;
  }
  EXPECT_THAT(find_table({"f", "city\nParis, France\nRome, Italy\n"}).header, ElementsAre("city"));
}

TEST(Table, BrokenQuotingAndLimitsNameTheLine) {
  const auto problem = [](const std::string& content) {
    return error_of([&] {
      const Text text{"f", content};
      for (RowReader row(text, ','); row.next();) continue;
    });
  };
  EXPECT_THAT(problem("a,b\n\"x,1\ny,2\n"), HasSubstr("f:2: a quote opens"));
  EXPECT_THAT(problem("a,b\n\"x,1\n\"y\",2\n"), HasSubstr("f:2: text follows"));
  EXPECT_THAT(problem("a\n" + std::string((1 << 20) + 1, 'x')), HasSubstr("f:2: a field is over"));
  EXPECT_THAT(problem(std::string(70000, ',')), HasSubstr("columns"));
}

TEST(Table, CsvSpectrumParsesToItsJson) {
  SKIP_WITHOUT_PUBLIC_DATA();
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(public_data("csv-spectrum/csvs"))) {
    const Text text = read_text(entry.path());
    const Table table = find_table(text);
    nlohmann::json rows;
    for (RowReader row(text, table.delimiter, table.body_offset); row.next();) {
      nlohmann::json& object = rows.emplace_back();
      for (std::size_t i = 0; i < table.header.size(); ++i) object[table.header[i]] = row.field(i);
    }
    const std::string expected =
        public_data("csv-spectrum/json/" + entry.path().stem().string() + ".json");
    EXPECT_EQ(rows, nlohmann::json::parse(read_file(expected))) << entry.path();
    ++files;
  }
  EXPECT_GE(files, 11);
}

}  // namespace
}  // namespace dofsp::test
