#include "input/calendars/calendar.h"

// Stands in for input/calendars in a project that builds dofsp without its libraries.
namespace dofsp {

BusyTimes read_calendar(const Text& text, Interval /*span*/, const Reporter& /*report*/) {
  throw InputError(
      text.name +
      ": this dofsp was built without libical, and reads no calendar; list the free slots");
}

}  // namespace dofsp
