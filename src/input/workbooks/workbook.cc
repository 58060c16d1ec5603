#include "input/workbooks/workbook.h"

#include "input/workbooks/formats.h"

namespace dofsp {

Text read_workbook(const Text& bytes, const std::string& sheet, bool any_sole_sheet,
                   const Reporter& report) {
  const Archive archive(bytes);
  Sheets sheets(bytes.name, sheet);
  if (!read_xlsx(archive, sheets) && !read_ods(archive, sheets))
    throw InputError(bytes.name +
                     ": this zip archive is not an .xlsx or .ods workbook; unpack it, or save the "
                     "sheet as one of those");
  if (any_sole_sheet && !sheet.empty() && !sheets.has_wanted() && sheets.count() == 1)
    return read_workbook(bytes, "", false, report);
  return sheets.finish(report);
}

}  // namespace dofsp
