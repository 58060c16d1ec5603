#include <charconv>
#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "input/workbooks/cell_format.h"
#include "input/workbooks/formats.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

using OnElement = std::function<void(std::string_view name, const XmlAttributes&)>;

void for_each_element(const Archive& archive, const std::string& part, const OnElement& visit) {
  struct Visitor final : XmlHandler {
    explicit Visitor(const OnElement& each) : on_element(each) {}
    void start(std::string_view name, const XmlAttributes& attributes) override {
      on_element(name, attributes);
    }
    const OnElement& on_element;
  } visitor(visit);
  archive.parse(part, visitor);
}

bool is_set(std::string_view flag) { return flag == "1" || flag == "true"; }

// The parts that a part refers to, by id, and by the last word of their type.
std::map<std::string, std::string> relations_of(const Archive& archive,
                                                const std::filesystem::path& part) {
  std::map<std::string, std::string> targets;
  const std::string list = part.parent_path() / "_rels" / (part.filename().string() + ".rels");
  if (!archive.has(list)) return targets;
  for_each_element(archive, list, [&](std::string_view name, const XmlAttributes& attributes) {
    if (name != "Relationship") return;
    const std::string target =
        ("/" / part.parent_path() / attributes["Target"]).lexically_normal().relative_path();
    const std::string_view type = attributes["Type"];
    targets[std::string(attributes["Id"])] =
        targets[std::string(type.substr(std::min(type.rfind('/'), type.size())))] = target;
  });
  return targets;
}

// Control characters are written as _x000D_.
std::string unescape(std::string text) {
  std::string plain;
  std::size_t from = 0;
  for (std::size_t at = 0; (at = text.find("_x00", at)) != text.npos && at + 7 <= text.size();
       ++at) {
    unsigned code = 0;
    if (text[at + 6] != '_' ||
        std::from_chars(&text[at + 4], &text[at + 6], code, 16).ptr != &text[at + 6] || code == 0 ||
        code > 0x7F)
      continue;
    plain.append(text, from, at - from) += static_cast<char>(code);
    from = (at += 6) + 1;
  }
  return from == 0 ? text : plain.append(text, from);
}

// Gathers the runs of a string, less the phonetic guides that Japanese text has beside them.
class StringReader : public XmlHandler {
 public:
  explicit StringReader(const Archive& archive) : archive_(archive) {}

  void start(std::string_view name, const XmlAttributes& /*attributes*/) override {
    phonetic_ = phonetic_ || name == "rPh";
    inside_ = !phonetic_ && (name == "t" || name == "v");
  }
  void end(std::string_view name) override {
    phonetic_ = phonetic_ && name != "rPh";
    inside_ = false;
  }
  void text(std::string_view characters) override {
    if (inside_) append_to_cell(gathered_, characters, archive_);
  }

 protected:
  const Archive& archive_;
  std::string gathered_;

 private:
  bool inside_ = false;
  bool phonetic_ = false;
};

class SharedStrings final : public StringReader {
 public:
  using StringReader::StringReader;

  void end(std::string_view name) override {
    StringReader::end(name);
    if (name != "si") return;
    all_ += unescape(std::exchange(gathered_, {}));
    ends_.push_back(all_.size());
  }

  [[nodiscard]] std::string_view at(std::string_view number) const {
    std::size_t index = SIZE_MAX;
    std::from_chars(number.begin(), number.end(), index);
    if (index >= ends_.size() - 1) archive_.damaged("a cell refers to a text that is not there");
    return std::string_view(all_).substr(ends_[index], ends_[index + 1] - ends_[index]);
  }

 private:
  std::string all_;
  std::vector<std::size_t> ends_{0};
};

// The format of each style that cells refer to.
std::vector<CellFormat> read_styles(const Archive& archive, const std::string& part) {
  std::map<std::uint64_t, CellFormat> custom;
  std::vector<CellFormat> styles;
  std::string section;
  for_each_element(archive, part, [&](std::string_view name, const XmlAttributes& attributes) {
    if (name == "numFmts" || name == "cellXfs" || name == "cellStyleXfs" || name == "dxfs")
      section = name;
    const std::uint64_t id = attributes.number("numFmtId", 0);
    if (name == "numFmt" && section == "numFmts")
      custom[id] = CellFormat::parse(attributes["formatCode"]);
    if (name == "xf" && section == "cellXfs")
      styles.push_back(custom.contains(id) ? custom[id] : CellFormat::built_in(id));
  });
  return styles;
}

// Of a name such as B7. Both count from 1, and 0 is none.
std::uint64_t column_in(std::string_view cell) {
  std::uint64_t column = 0;
  for (const char letter : cell.substr(0, 8)) {
    if (letter >= 'A' && letter <= 'Z')
      column = 26 * column + static_cast<unsigned>(letter - 'A' + 1);
  }
  return column;
}

std::uint64_t row_in(std::string_view cell) {
  std::uint64_t row = 0;
  cell.remove_prefix(cell.find_last_not_of("0123456789") + 1);
  std::from_chars(cell.begin(), cell.end(), row);
  return row;
}

struct Book {
  SharedStrings strings;
  std::vector<CellFormat> styles{};
  bool from_1904 = false;
};

class SheetReader final : public StringReader {
 public:
  SheetReader(const Archive& archive, const Book& book, Sheets& sheets)
      : StringReader(archive), book_(book), sheets_(sheets) {}

  [[nodiscard]] bool has_enough() const override { return !sheets_.wants_cells(); }

  void start(std::string_view name, const XmlAttributes& attributes) override {
    StringReader::start(name, attributes);
    if (name == "row") {
      row_ = std::max<std::uint64_t>(1, attributes.number("r", row_ + 1));
      hidden_ = is_set(attributes["hidden"]);
      column_ = 0;
    } else if (name == "c") {
      const std::uint64_t lettered = column_in(attributes["r"]);
      column_ = lettered > 0 ? lettered : column_ + 1;
      type_ = attributes["t"];
      style_ = attributes.number("s", 0);
      has_formula_ = false;
      gathered_.clear();
    } else if (name == "mergeCell") {
      const std::string_view range = attributes["ref"], first = range.substr(0, range.find(':'));
      if (column_in(first) > 0 && row_in(first) > 0)
        sheets_.merge(row_in(first) - 1, row_in(range), column_in(first) - 1);
    }
    has_formula_ = has_formula_ || name == "f";
  }

  void end(std::string_view name) override {
    StringReader::end(name);
    if (name != "c" || !sheets_.wants_cells() || row_ == 0) return;
    if (gathered_.empty() && has_formula_ && type_ != "str" && sheets_.is_keeping())
      sheets_.fail(row_ - 1, Sheets::kUnsavedFormula);
    if (gathered_.empty()) return;
    sheets_.add(row_ - 1, column_ - 1, shown());
    if (hidden_) sheets_.note_hidden_row();
  }

 private:
  [[nodiscard]] std::string shown() const {
    if (type_ == "s") return std::string(book_.strings.at(trim(gathered_)));
    if (type_ == "b") return is_set(gathered_) ? "TRUE" : "FALSE";
    const CellFormat format = style_ < book_.styles.size() ? book_.styles[style_] : CellFormat();
    if (type_ == "d")
      return format.date && !format.time ? gathered_.substr(0, gathered_.find('T')) : gathered_;
    if (!type_.empty() && type_ != "n") return unescape(gathered_);
    return show_number(gathered_, format, book_.from_1904).value_or(gathered_);
  }

  const Book& book_;
  Sheets& sheets_;
  std::uint64_t row_ = 0, column_ = 0, style_ = 0;  // The first two count from 1.
  std::string type_;
  bool hidden_ = false;
  bool has_formula_ = false;
};

}  // namespace

bool read_xlsx(const Archive& archive, Sheets& sheets) {
  std::string main = relations_of(archive, "")["/officeDocument"];
  if (main.empty()) main = "xl/workbook.xml";
  if (!main.ends_with(".xml") || !archive.has(main)) return false;
  std::map<std::string, std::string> parts = relations_of(archive, main);
  struct Listed {
    std::string name, part;
    bool hidden;
  };
  std::vector<Listed> listed;
  Book book{SharedStrings(archive)};
  for_each_element(archive, main, [&](std::string_view name, const XmlAttributes& attributes) {
    if (name == "workbookPr" && is_set(attributes["date1904"])) book.from_1904 = true;
    if (name != "sheet") return;
    listed.push_back({std::string(attributes["name"]), parts[std::string(attributes["id"])],
                      attributes["state"] == "hidden" || attributes["state"] == "veryHidden"});
  });
  if (listed.empty()) return false;
  if (parts.contains("/sharedStrings") && archive.has(parts["/sharedStrings"]))
    archive.parse(parts["/sharedStrings"], book.strings);
  if (parts.contains("/styles")) book.styles = read_styles(archive, parts["/styles"]);
  std::set<std::string> read;
  for (const Listed& sheet : listed) {
    sheets.begin(sheet.name, sheet.hidden);
    // No part is read twice, so that the limit on unpacking holds.
    if (!read.insert(fold_case(sheet.part)).second) archive.damaged("two sheets are one part");
    SheetReader reader(archive, book, sheets);
    if (sheets.wants_cells()) archive.parse(sheet.part, reader);
  }
  return true;
}

}  // namespace dofsp
