#include "net/run/dial/result_notes.h"

#include "support/checks.h"

namespace dofsp::test {
namespace {

using From = net::ResultNotes::From;
using Note = wire::ResultNote;

constexpr NodeId kReader = 3;

Note note_of(Note::Age age, const std::string& run, const std::string& latest,
             std::uint64_t ballot_time = 0) {
  Note note;
  note.set_age(age);
  note.set_run(run);
  note.set_latest(latest);
  note.set_ballot_time(ballot_time);
  return note;
}

// Of a result that came with `given`, and counted the reader's answer of time 20, if it names one.
Note::Age age_of(From from, const std::string& counted, const Note& given, const Note& other) {
  net::PastResult result;
  if (!counted.empty()) {
    wire::Submission& label = result.counted.emplace_back();
    label.set_party(kReader);
    label.set_id(counted);
    label.set_time(20);
  }
  net::ResultNotes notes(kReader, from);
  notes.take(1, given);
  notes.take(2, other);
  return notes.age(1, result);
}

TEST(ResultNotes, OnlyALaterAnswerOrOneOfUnknownTimeOutdatesAnotherRun) {
  const Note given = note_of(Note::CURRENT, "r1", "x", 20);
  for (const From from : {From::kHolders, From::kTrio}) {
    for (const Note::Age age : {Note::STALE, Note::UNKNOWN}) {
      EXPECT_EQ(age_of(from, "x", given, note_of(age, "r0", "x", 20)), Note::CURRENT);
      EXPECT_EQ(age_of(from, "x", given, note_of(age, "r0", "w", 19)), Note::CURRENT);
      for (const std::uint64_t time : {0, 20, 21})
        EXPECT_EQ(age_of(from, "x", given, note_of(age, "r2", "y", time)), Note::STALE);
    }
  }
}

TEST(ResultNotes, UnderAnOlderLeaderTheHolderSaysWhatWasCounted) {
  const Note given = note_of(Note::CURRENT, "r1", "x");
  EXPECT_EQ(age_of(From::kHolders, "", given, note_of(Note::STALE, "r2", "y")), Note::STALE);
  EXPECT_EQ(age_of(From::kHolders, "", given, note_of(Note::STALE, "r0", "x")), Note::CURRENT);
}

TEST(ResultNotes, AnOlderHoldersResultIsStaleUnlessItCountedTheLatestAnswer) {
  const Note other = note_of(Note::STALE, "r1", "y");
  EXPECT_EQ(age_of(From::kHolders, "", {}, other), Note::STALE);
  EXPECT_EQ(age_of(From::kHolders, "x", {}, other), Note::STALE);
  EXPECT_EQ(age_of(From::kHolders, "y", {}, other), Note::UNKNOWN);
}

TEST(ResultNotes, AnOlderHolderOutdatesTheRunThatItNames) {
  const Note given = note_of(Note::CURRENT, "r1", "x");
  EXPECT_EQ(age_of(From::kHolders, "x", given, note_of(Note::STALE, "r1", "")), Note::STALE);
  EXPECT_EQ(age_of(From::kHolders, "x", given, note_of(Note::STALE, "r0", "")), Note::CURRENT);
}

TEST(ResultNotes, NoHolderOfATrioIsTakenAtItsWord) {
  const Note given = note_of(Note::CURRENT, "r1", "y", 21),
             other = note_of(Note::CURRENT, "r2", "y", 21);
  EXPECT_EQ(age_of(From::kTrio, "x", given, other), Note::STALE);
  EXPECT_EQ(age_of(From::kTrio, "", given, other), Note::STALE);
}

}  // namespace
}  // namespace dofsp::test
