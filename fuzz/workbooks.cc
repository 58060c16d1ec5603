#include "support/workbooks.h"

#include "input.h"
#include "input/workbooks/workbook.h"
#include "text/unicode.h"

// The XML of rows, strings and styles. It is zipped here, since few changes to an archive would
// pass its checksums.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dofsp;
  fuzz::Input input(data, size);
  const test::Parts sheets = {{"S", input.file()}};
  const test::Parts parts =
      input.empty() ? test::ods_parts(sheets)
                    : test::xlsx_parts(sheets, {input.file(), input.file(), input.file()});
  try {
    const Text text = read_workbook({"f", test::zipped(parts, false)}, "", false, {});
    fuzz::require(first_invalid_utf8(text.content) == std::string::npos);
  } catch (const InputError& error) {
    fuzz::require(first_invalid_utf8(error.what()) == std::string::npos);
  }
  return 0;
}
