#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "text/text.h"

namespace dofsp {

/// The first rows of a file, as one delimiter would split them.
struct Sample {
  enum class Cell { kBlank, kText, kValue };  ///< A value is a number, a date or a time.

  struct Row {
    std::size_t offset = 0;
    std::size_t end_offset = 0;
    std::size_t width = 0;
    std::size_t filled = 0;
    std::vector<Cell> cells{};  ///< Of the first columns only.
    bool spaced = true;         ///< A space follows every delimiter, as in prose.
    bool named = false;         ///< It has one of the wanted column names.
  };

  Sample(const Text& text, char split_at, std::size_t start, std::span<const std::string> names);

  /// Whether a row has text over every column of values, as a header does.
  [[nodiscard]] bool heads_values(std::size_t row) const;
  /// Whether a row has a value in a column of values, as data does.
  [[nodiscard]] bool has_values(std::size_t row) const;
  /// Whether blank rows follow this one, and then others.
  [[nodiscard]] bool set_off(std::size_t row) const;

  char delimiter;
  std::vector<Row> rows;  ///< Less the blank ones.
  std::size_t usual_width = 0;
  std::size_t usual_filled = 0;
  std::size_t agreeing = 0;  ///< Rows of the usual width.
  std::optional<std::size_t> named_row;

 private:
  /// A row's cells in the columns that are mostly values below it.
  [[nodiscard]] std::vector<Cell> over_values(std::size_t row) const;
};

}  // namespace dofsp
