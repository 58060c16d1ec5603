#include <absl/time/civil_time.h>
#include <fmt/format.h>

#include "harness.h"
#include "support/process.h"
#include "support/workbooks.h"

namespace dofsp::bench {
namespace {

// `make` writes a job of some size, and gives the arguments whose answer is `answer`.
void ten_times(const std::string& what, std::uint32_t size, const std::string& answer,
               const std::function<test::Words(const test::Scratch&, std::uint32_t)>& make) {
  const std::array<test::Scratch, 2> folders;
  const std::array jobs = {make(folders[0], size), make(folders[1], 10 * size)};
  std::array<double, 2> peaks{};
  const auto run = [&](std::size_t which) {
    const auto [out, peak] = run_measured(test::program(jobs.at(which)));
    require(out == answer);
    peaks.at(which) = peak;
  };
  const std::vector<double> times = race({[&] { run(0); }, [&] { run(1); }}, 5);
  for (const std::size_t which : {0, 1}) {
    show(fmt::format("{} {}", which == 0 ? size : 10 * size, what),
         fmt::format("{}, peak {:.0f} MB", millis(times[which]), peaks.at(which) / 1e6));
  }
  judge("ten times as many: time", times[1] / times[0], 12);
  judge("ten times as many: memory", peaks[1] / peaks[0], 12);
}

test::Words cheapest_of(const test::Scratch& files, const test::Parts& book) {
  const std::string set = files.write("set", "sku7\nsku9\n");
  return {"solve", "--catalog", files.write("book", test::zipped(book)), "--minimize", "price",
          set,     set};
}

test::Words xlsx_job(const test::Scratch& files, std::uint32_t rows) {
  std::string strings = "<si><t>item</t></si><si><t>price</t></si>";
  std::string sheet = "<row><c t='s'><v>0</v></c><c t='s'><v>1</v></c></row>";
  for (std::uint32_t row = 2; row <= rows + 1; ++row) {
    strings += fmt::format("<si><t>sku{}</t></si>", row);
    sheet += fmt::format(
        "<row r='{0}'><c r='A{0}' t='s'><v>{0}</v></c><c r='B{0}'><v>{0}.25</v></c></row>", row);
  }
  return cheapest_of(files, test::xlsx_parts({{"S", sheet}}, {strings}));
}

test::Words ods_job(const test::Scratch& files, std::uint32_t rows) {
  const auto row_of = [](const std::string& item, const std::string& price,
                         const std::string& kind) {
    return fmt::format(
        "<table:table-row><table:table-cell><text:p>{}</text:p></table:table-cell>"
        "<table:table-cell {}><text:p>{}</text:p></table:table-cell></table:table-row>",
        item, kind, price);
  };
  std::string sheet = row_of("item", "price", "");
  for (std::uint32_t row = 0; row < rows; ++row) {
    sheet += row_of(fmt::format("sku{}", row), fmt::format("{}.25", row),
                    fmt::format("office:value-type='float' office:value='{}.25'", row));
  }
  return cheapest_of(files, test::ods_parts({{"S", sheet}}));
}

// A year of hourly slots. The events fill its mornings, and one in ten repeats for ten weeks.
test::Words calendar_job(const test::Scratch& files, std::uint32_t events) {
  std::string text = "BEGIN:VCALENDAR\r\nVERSION:2.0\r\n";
  for (std::uint32_t event = 0; event < events; ++event) {
    const absl::CivilDay day = absl::CivilDay(2027) + event % 365;
    text += fmt::format(
        "BEGIN:VEVENT\r\nUID:{}\r\nSUMMARY:Meeting\r\nDTSTART;TZID=Europe/"
        "Berlin:2027{:02}{:02}T090000"
        "\r\nDURATION:PT3H\r\n{}END:VEVENT\r\n",
        event, day.month(), day.day(), event % 10 == 0 ? "RRULE:FREQ=WEEKLY;COUNT=10\r\n" : "");
  }
  const std::string calendar = files.write("diary.ics", text + "END:VCALENDAR\r\n");
  const std::string slots =
      test::run({"slots", "--from", "2027-01-01", "--to", "2027-12-31", "--zone", "Europe/Berlin"})
          .out;
  return {"count", "--catalog", files.write("slots.csv", slots), calendar, calendar};
}

const Register kReaders("readers: the whole program, on workbooks and calendars", [] {
  ten_times("rows of .xlsx", 100'000, "sku7\n", xlsx_job);
  ten_times("rows of .ods", 100'000, "sku7\n", ods_job);
  ten_times("events", 10'000, "1825\n", calendar_job);
});

}  // namespace
}  // namespace dofsp::bench
