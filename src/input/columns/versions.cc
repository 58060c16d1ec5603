#include "input/columns/reading.h"
#include "input/values/version.h"

namespace dofsp {
namespace {

class VersionReading final : public Reading {
 public:
  VersionReading(const Cells& cells, const Survey& survey)
      : Reading(cells),
        product_(version(survey.first_value, cells.text(survey.first_value)).product) {
    as_first_released_ = false;
  }

  [[nodiscard]] ScoreKind kind() const override { return ScoreKind::kVersion; }

 private:
  [[nodiscard]] Version version(std::uint64_t row, std::string_view text) const {
    std::optional<Version> found = Version::parse(text);
    if (!found)
      cells_.fail(row, "is not a version; write it like 1.2.0 or 1.2.0-rc1, or give --score-kind");
    return std::move(*found);
  }

  [[nodiscard]] CellValue read(std::uint64_t row, std::string_view text) const override {
    Version found = version(row, text);
    if (found.product != product_)
      cells_.fail(row,
                  "is a version of something else than the first row's; give the column versions "
                  "of one thing");
    return {std::move(found.order)};
  }

  std::string product_;
};

}  // namespace

std::unique_ptr<Reading> read_versions(const Cells& cells, const Survey& survey) {
  return std::make_unique<VersionReading>(cells, survey);
}

}  // namespace dofsp
