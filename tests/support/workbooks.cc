#include "support/workbooks.h"

#include <fmt/format.h>
#include <zip.h>

#include <stdexcept>

#include "support/process.h"

namespace dofsp::test {

std::string zipped(const Parts& parts, bool compress) {
  const Scratch files;
  const std::string path = files.path("zip");
  zip_t* archive = zip_open(path.c_str(), ZIP_CREATE, nullptr);
  if (archive == nullptr) throw std::runtime_error("cannot make " + path);
  for (const auto& [name, content] : parts) {
    const zip_int64_t index = zip_file_add(
        archive, name.c_str(), zip_source_buffer(archive, content.data(), content.size(), 0), 0);
    zip_set_file_compression(archive, static_cast<zip_uint64_t>(index),
                             compress && name != "mimetype" ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 1);
  }
  if (zip_close(archive) != 0) throw std::runtime_error("cannot write " + path);
  return read_file(path);
}

Parts xlsx_parts(const Parts& sheets, const XlsxExtras& extras) {
  const std::string kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const auto link = [&](const std::string& id, const char* kind, const std::string& target) {
    return fmt::format(R"(<Relationship Id="{}" Type="{}/{}" Target="{}"/>)", id, kinds, kind,
                       target);
  };
  Parts parts;
  std::string list;
  std::string links =
      link("s", "sharedStrings", "strings.xml") + link("f", "styles", "/xl/styles.xml");
  for (const auto& [name, rows] : sheets) {
    const std::string id = fmt::format("sheet{}", parts.size());
    list += fmt::format(R"(<sheet name="{}" r:id="{}"/>)", name, id);
    links += link(id, "worksheet", id + ".xml");
    parts.emplace_back("xl/" + id + ".xml",
                       "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
  }
  parts.emplace_back(
      "_rels/.rels",
      "<Relationships>" + link("w", "officeDocument", "xl/workbook.xml") + "</Relationships>");
  parts.emplace_back(
      "xl/workbook.xml",
      fmt::format(R"(<workbook xmlns:r="{}"><workbookPr {}/><sheets>{}</sheets></workbook>)", kinds,
                  extras.properties, list));
  parts.emplace_back("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
  parts.emplace_back("xl/strings.xml", "<sst>" + extras.strings + "</sst>");
  parts.emplace_back("xl/styles.xml", "<styleSheet>" + extras.styles + "</styleSheet>");
  return parts;
}

Parts ods_parts(const Parts& sheets) {
  std::string content = "<office:document-content";
  for (const char* space : {"office", "table", "text"})
    content += fmt::format(R"( xmlns:{0}="urn:oasis:names:tc:opendocument:xmlns:{0}:1.0")", space);
  content += "><office:body><office:spreadsheet>";
  for (const auto& [name, rows] : sheets)
    content += fmt::format(R"(<table:table table:name="{}">{}</table:table>)", name, rows);
  return {
      {"mimetype", "application/vnd.oasis.opendocument.spreadsheet"},
      {"content.xml", content + "</office:spreadsheet></office:body></office:document-content>"}};
}

}  // namespace dofsp::test
