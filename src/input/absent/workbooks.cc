#include "input/workbooks/workbook.h"

// Stands in for input/workbooks in a project that builds dofsp without its libraries.
namespace dofsp {

Text read_workbook(const Text& bytes, const std::string& /*sheet*/, bool /*any_sole_sheet*/,
                   const Reporter& /*report*/) {
  throw InputError(bytes.name +
                   ": this dofsp was built without libzip and Expat, and reads no workbook; save "
                   "the sheet as CSV");
}

}  // namespace dofsp
