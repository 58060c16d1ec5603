#include "support/checks.h"
#include "support/cluster.h"
#include "support/workbooks.h"

namespace dofsp::test {
namespace {

TEST(JobCatalog, ItsOptionsReachEveryNode) {
  const Scratch files;
  std::string rows;
  for (const Words& cells : std::vector<Words>{{"N", "Mon", "01/02/2027"},
                                               {"N", "Tue", "02/01/2027"},
                                               {"S", "Mon", "01/01/2027"},
                                               {"S", "Tue", "n/a"}}) {
    rows += "<row>";
    for (const std::string& cell : cells) rows += "<c t='str'><v>" + cell + "</v></c>";
    rows += "</row>";
  }
  const std::string book = files.write(
      "book", zipped(xlsx_parts({{"Notes", "<row><c><v>1</v></c></row>"}, {"Rooms", rows}})));
  const std::string all = files.write("all", "N,Mon\nN,Tue\nS,Mon\n");
  Cluster cluster({"--scheme", "shares", "--parties", "a,b,c", "--catalog", book, "--sheet",
                   "Rooms", "--no-header", "--item", "1,2", "--minimize", "3", "--dates", "dmy",
                   "--missing", "skip", "--score-kind", "date"},
                  {{"a", all}, {"b", files.write("not", "S,Mon\n")}, {"c", all}});
  EXPECT_EQ(cluster.job.version, 2U);
  cluster.start("b", {"--set-except"});
  cluster.start("c");
  EXPECT_EQ(cluster.lead().out, "N,Tue\n");
}

TEST(JobCatalog, CalendarsStayOutOfLogs) {
  const Scratch files;
  const auto busy_at = [&](const std::string& hour) {
    return files.write(hour + ".ics",
                       "BEGIN:VCALENDAR\nBEGIN:VEVENT\nSUMMARY:Dentist\nDTSTART:20270301T" + hour +
                           "0000Z\nDURATION:PT1H\nEND:VEVENT\nEND:VCALENDAR\n");
  };
  Cluster cluster(
      {"--scheme", "shares", "--parties", "a,b,c", "--catalog",
       files.write("slots", run({"slots", "--from", "2027-03-01", "--to", "2027-03-01"}).out)},
      {{"a", busy_at("09")}, {"b", busy_at("10")}, {"c", busy_at("11")}});
  cluster.start_all();
  EXPECT_EQ(cluster.lead().out, "2027-03-01T12:00Z\n");
  for (const auto& [name, node] : cluster.nodes)
    EXPECT_THAT(node->err(), AllOf(Not(HasSubstr("Dentist")), Not(HasSubstr("2027-03-01T10"))));
}

TEST(JobCatalog, Version1IsOnlyForWhatTheFirstReleaseReadsAlike) {
  const Scratch files;
  const auto init = [&](const std::string& rows) {
    return run({"init", files.path("job"), "--job-version", "1", "--parties", "a,b", "--maximize",
                "version", "--catalog", files.write("c", "i,version\n" + rows)});
  };
  for (const std::string rows :
       {"a,3.9\nb,3.10\n", "a,1\nb,\n", "a,1\nb,2\nTotal,3\n", "a,2 TB\nb,5 GB\n"})
    expect_failure(init(rows), 2, {"dofsp 0.1 cannot read"});
  EXPECT_EQ(init("a,1\nb,2\n").code, 0);
}

TEST(JobCatalog, AQuotedVersionIsToldToDropItsQuotes) {
  const Scratch files;
  EXPECT_THAT(error_of([&] { net::read_job(files.write("job", "version = \"1\"\n")); }),
              HasSubstr("remove its quotes"));
}

}  // namespace
}  // namespace dofsp::test
