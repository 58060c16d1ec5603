#pragma once

#include "input/workbooks/archive.h"
#include "input/workbooks/sheets.h"

/// Each hands a workbook's cells to `sheets`, and returns false if the archive is of another kind.
namespace dofsp {

bool read_xlsx(const Archive& archive, Sheets& sheets);
bool read_ods(const Archive& archive, Sheets& sheets);

}  // namespace dofsp
