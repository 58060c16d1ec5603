#include "input/workbooks/archive.h"

#include <expat.h>
#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <charconv>
#include <exception>
#include <vector>

#include "problem/limits.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

// An exception must not pass through Expat, which is C.
struct Parsing {
  XML_Parser parser;
  XmlHandler& handler;
  std::exception_ptr failure{};
  int depth = 0;

  template <typename Step>
  static void guarded(void* data, Step step) {
    Parsing& parsing = *static_cast<Parsing*>(data);
    try {
      if (!parsing.failure) step(parsing);
    } catch (...) {
      parsing.failure = std::current_exception();
      XML_StopParser(parsing.parser, XML_FALSE);
    }
  }
};

struct NotAsWorkbooksAre {};

void listen_to(Parsing& parsing) {
  XML_SetUserData(parsing.parser, &parsing);
  XML_SetElementHandler(
      parsing.parser,
      [](void* data, const char* name, const char** pairs) {
        Parsing::guarded(data, [&](Parsing& each) {
          if (++each.depth > 200) throw NotAsWorkbooksAre();
          each.handler.start(local_name(name), XmlAttributes(pairs));
        });
      },
      [](void* data, const char* name) {
        Parsing::guarded(data, [&](Parsing& each) {
          --each.depth;
          each.handler.end(local_name(name));
        });
      });
  XML_SetCharacterDataHandler(parsing.parser, [](void* data, const char* text, int size) {
    Parsing::guarded(data, [&](Parsing& each) {
      each.handler.text({text, static_cast<std::size_t>(size)});
    });
  });
  // Entities could unpack a part a second time.
  XML_SetEntityDeclHandler(parsing.parser, [](void* data, const char*, int, const char*, int,
                                              const char*, const char*, const char*, const char*) {
    Parsing::guarded(data, [](Parsing&) { throw NotAsWorkbooksAre(); });
  });
}

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == name) return pair[1];
  }
  return {};
}

std::uint64_t XmlAttributes::number(std::string_view name, std::uint64_t otherwise) const {
  constexpr std::uint64_t kCap = std::uint64_t{1} << 40;
  const std::string_view text = (*this)[name];
  if (std::from_chars(text.begin(), text.end(), otherwise).ec == std::errc::result_out_of_range)
    return kCap;
  return std::min(otherwise, kCap);
}

Archive::Archive(const Text& bytes) : bytes_(bytes), zip_(nullptr, zip_discard) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source =
      zip_source_buffer_create(bytes.content.data(), bytes.content.size(), 0, &error);
  if (source != nullptr) zip_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
  if (!zip_) zip_source_free(source);
  zip_error_fini(&error);
  if (!zip_) damaged("it is cut short, or is not a whole zip archive");
  std::uint64_t total = 0;
  for (zip_int64_t index = zip_get_num_entries(zip_.get(), 0); index-- > 0;) {
    zip_stat_t status;
    if (zip_stat_index(zip_.get(), static_cast<zip_uint64_t>(index), 0, &status) != 0)
      damaged("a part is not listed");
    total += std::min<std::uint64_t>(status.size, kMaxWorkbookBytes + 1);
  }
  if (total > kMaxWorkbookBytes)
    throw InputError(bytes.name +
                     ": the workbook unpacks to over the limit of 1 GiB; save the sheet as CSV");
}

bool Archive::has(const std::string& part) const {
  return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Archive::parse(const std::string& part, XmlHandler& handler) const {
  zip_stat_t status;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(zip_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!file || zip_stat(zip_.get(), part.c_str(), ZIP_FL_NOCASE, &status) != 0)
    damaged(quote(part) + " is missing, or has a password");
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  Parsing parsing{parser.get(), handler};
  listen_to(parsing);
  std::vector<char> block(1 << 16);
  std::uint64_t left = status.size;
  for (zip_int64_t got = 1; got > 0 && !handler.has_enough();
       left -= static_cast<std::uint64_t>(got)) {
    got = zip_fread(file.get(), block.data(), block.size());
    // The limit was held against the size that the part claims.
    if (got < 0 || static_cast<std::uint64_t>(got) > left)
      damaged(quote(part) + " does not unpack as it should");
    const bool parsed =
        XML_Parse(parser.get(), block.data(), static_cast<int>(got), got == 0) == XML_STATUS_OK;
    try {
      if (parsing.failure) std::rethrow_exception(parsing.failure);
    } catch (const NotAsWorkbooksAre&) {
      damaged(quote(part) + " has XML that no spreadsheet writes");
    }
    if (!parsed) damaged(quote(part) + " is not valid XML");
    if (status.size - left >
        static_cast<std::uint64_t>(XML_GetCurrentByteIndex(parser.get()) + 1) + 16 * kMaxFieldBytes)
      damaged(quote(part) + " has a tag without end");
  }
}

void Archive::damaged(std::string_view how) const {
  throw InputError(fmt::format(
      "{}: the workbook is damaged: {}; save it again as .xlsx, .ods or CSV", bytes_.name, how));
}

void append_to_cell(std::string& cell, std::string_view more, const Archive& archive) {
  if (cell.size() + more.size() > kMaxFieldBytes)
    archive.damaged("a cell is over the limit of 1 MiB");
  cell += more;
}

}  // namespace dofsp
