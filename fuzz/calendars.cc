#include <algorithm>

#include "input.h"
#include "input/calendars/calendar.h"

// Only InputError may come of a calendar, and no message may quote it.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dofsp;
  constexpr Interval kMarch2027{1'803'859'200, 1'806'537'600};
  try {
    const BusyTimes busy =
        read_calendar(decode_text("f", fuzz::Input(data, size).bytes()), kMarch2027, {});
    const auto has_length = [](const Interval& each) { return each.begin < each.end; };
    fuzz::require(std::ranges::all_of(busy.zoned, has_length) &&
                  std::ranges::all_of(busy.floating, has_length));
  } catch (const InputError& error) {
    fuzz::require(std::string_view(error.what()).find("secret") == std::string_view::npos);
  }
  return 0;
}
