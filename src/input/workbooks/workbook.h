#pragma once

#include "text/text.h"

namespace dofsp {

/// One sheet of an .xlsx or .ods file, as a table. With no name, it is the first with rows. Where
/// `any_sole_sheet`, a workbook of one sheet is read whatever that is named. Throws `InputError`.
Text read_workbook(const Text& bytes, const std::string& sheet, bool any_sole_sheet,
                   const Reporter& report);

}  // namespace dofsp
