#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "dofsp/question.h"

namespace dofsp {

enum class Scheme { kSieve, kShares, kPaper, kNaive, kPair, kTrio };
enum class Topology { kRing, kStar };
enum class Goal { kMinimize, kMaximize };
enum class DecimalMark { kDetect, kPoint, kComma };
/// What becomes of a row whose score is blank, or a marker such as N/A.
enum class MissingScores { kLast, kSkip, kError };
enum class ScoreKind { kDetect, kNumber, kDate, kVersion };
/// Whether 01/02/2027 is in February or in January.
enum class DateOrder { kDetect, kDayFirst, kMonthFirst };

/// A warning may mean that an input is not what its author meant. A note says how it was read.
enum class Severity { kNote, kWarning };
using Reporter = std::function<void(Severity, const std::string&)>;

/// How to read a catalog file. Column names match in any letter case.
struct CatalogOptions {
  std::string score_column{};  ///< With none, earlier rows are better.
  Goal goal = Goal::kMinimize;
  std::string item_column{};  ///< The first column by default. "day,time" names items by two.
  DecimalMark decimal_mark = DecimalMark::kDetect;
  Reporter report{};
  bool no_header = false;  ///< The first row is an item, and the columns are named 1, 2 and so on.
  MissingScores missing = MissingScores::kLast;
  ScoreKind score_kind = ScoreKind::kDetect;
  DateOrder dates = DateOrder::kDetect;
  std::string sheet{};  ///< Of a workbook. By default, the first with rows.
};

/// How to read a set.
struct SetOptions {
  std::string column{};     ///< The item column, if the set is a table.
  bool strict = false;      ///< An item that the catalog lacks is an error, not a warning.
  bool quote_items = true;  ///< False keeps the set's text out of messages that may be logged.
  Reporter report{};
  /// The column of yes, no, maybe or ticks, or in a poll's export the person's row. By default
  /// dofsp looks for one, and "none" says that there is none.
  std::string answers{};
  bool except = false;  ///< The set lists what the party does not accept.
  DateOrder dates = DateOrder::kDetect;
  std::string sheet{};  ///< Of a workbook that has several.
  Ratings ratings{};    ///< For a question with a total.
};

/// How to run a job.
struct Options {
  Scheme scheme = Scheme::kSieve;
  Topology topology = Topology::kRing;
  /// One count for all parties, or one for each set.
  std::vector<unsigned> replicas{2};
  /// The index of the leader's set. With none, the leader is the paper's l*.
  std::optional<std::size_t> leader = 0;
  /// Outside holders. By default none, or one where two parties need a third node.
  std::optional<unsigned> helpers{};
  /// Runs the paper's schemes with their published assumption and leaks.
  bool as_published = false;
  unsigned threads = 0;  ///< 0 lets dofsp choose.
  Reporter report{};
  /// Called on the caller's thread with the work done and the most that there can be.
  std::function<void(std::uint64_t done, std::uint64_t total)> progress{};
  /// The sieve answers `top`. A quorum or a preference needs a scheme without replicas.
  Question question{};
};

}  // namespace dofsp
