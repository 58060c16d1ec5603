#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/study/study.h"

namespace dofsp::analysis {
namespace {

constexpr double kLeft = 80;
constexpr double kRight = 560;
constexpr double kTop = 50;
constexpr double kBottom = 380;
// Okabe and Ito's colours, which colour-blind readers can tell apart.
constexpr std::array<std::string_view, 6> kColours = {"#0072B2", "#D55E00", "#009E73",
                                                      "#CC79A7", "#E69F00", "#56B4E9"};

// The y axis is logarithmic, in whole decades.
class Canvas {
 public:
  explicit Canvas(const std::vector<StudyRow>& rows) {
    double least = 1;
    double most = 1e-300;
    for (const StudyRow& row : rows) {
      first_tau_ = std::min(first_tau_, row.study.tau);
      last_tau_ = std::max(last_tau_, row.study.tau);
      if (row.p_eq.get_d() > 0) least = std::min(least, row.p_eq.get_d());
      most = std::max({most, row.p_eq.get_d(), row.high});
    }
    top_ = static_cast<int>(std::ceil(std::log10(most)));
    bottom_ = std::min(top_ - 1, static_cast<int>(std::floor(std::log10(least))));
  }

  [[nodiscard]] double x(unsigned tau) const {
    return kLeft + (kRight - kLeft) * (tau - first_tau_ + 0.5) / (last_tau_ - first_tau_ + 1);
  }
  [[nodiscard]] double y(double probability) const {
    return std::min(kBottom,
                    kTop + (kBottom - kTop) * (top_ - std::log10(probability)) / (top_ - bottom_));
  }

  void line(double x1, double y1, double x2, double y2, std::string_view colour, double width = 1) {
    svg += fmt::format("<path d='M{:.1f} {:.1f}L{:.1f} {:.1f}' stroke='{}' stroke-width='{}'/>\n",
                       x1, y1, x2, y2, colour, width);
  }
  void dot(double cx, double cy, std::string_view colour, bool filled) {
    svg += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='{}' fill='{}' stroke='{}'/>\n", cx, cy,
                       filled ? 2 : 4.5, filled ? colour : "none", colour);
  }
  void label(double at_x, double at_y, std::string_view anchor, std::string_view text) {
    svg += fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'>{}</text>\n", at_x, at_y,
                       anchor, text);
  }

  void axes() {
    for (int decade = top_; decade >= bottom_; decade -= (top_ - bottom_) / 12 + 1) {
      const double at = y(std::pow(10, decade));
      line(kLeft, at, kRight, at, "#ddd");
      label(kLeft - 8, at + 4, "end", fmt::format("{:g}", std::pow(10, decade)));
    }
    for (unsigned tau = first_tau_; tau <= last_tau_; tau += (last_tau_ - first_tau_) / 12 + 1) {
      line(x(tau), kBottom, x(tau), kBottom + 5, "#000");
      label(x(tau), kBottom + 20, "middle", std::to_string(tau));
    }
    line(kLeft, kTop, kLeft, kBottom, "#000");
    line(kLeft, kBottom, kRight, kBottom, "#000");
    label((kLeft + kRight) / 2, kBottom + 45, "middle", "τ, the number of possible scores");
    svg += "<g transform='rotate(-90)'>";
    label(-(kTop + kBottom) / 2, 20, "middle", "P_eq (log scale)");
    svg += "</g>\n";
  }

  std::string svg;

 private:
  unsigned first_tau_ = UINT32_MAX;
  unsigned last_tau_ = 0;
  int top_ = 0;
  int bottom_ = 0;
};

void draw_series(Canvas& canvas, const std::vector<const StudyRow*>& rows,
                 std::string_view colour) {
  const StudyRow* previous = nullptr;
  for (const StudyRow* row : rows) {
    if (row->p_eq == 0) continue;
    const double x = canvas.x(row->study.tau);
    const double y = canvas.y(row->p_eq.get_d());
    if (previous != nullptr)
      canvas.line(canvas.x(previous->study.tau), canvas.y(previous->p_eq.get_d()), x, y, colour, 2);
    canvas.dot(x, y, colour, true);
    previous = row;
    if (row->simulated == 0) continue;
    canvas.dot(x, canvas.y(row->simulated), colour, false);
    canvas.line(x, canvas.y(row->low), x, canvas.y(row->high), colour);
  }
}

}  // namespace

std::string plot_study(const std::vector<StudyRow>& rows) {
  std::map<unsigned, std::vector<const StudyRow*>> series;
  for (const StudyRow& row : rows) series[row.study.common].push_back(&row);
  const StudyCase& study = rows.front().study;
  Canvas canvas(rows);
  canvas.axes();
  canvas.label(kLeft, 28, "start",
               fmt::format("The chance of costing as much as the naive scheme: {}, {} items",
                           kSetupNames.at(static_cast<std::size_t>(study.setup)), study.size));
  double legend = kTop + 10;
  std::size_t index = 0;
  for (const auto& [common, points] : series) {
    const std::string_view colour = kColours[index++ % kColours.size()];
    draw_series(canvas, points, colour);
    canvas.line(kRight + 16, legend, kRight + 40, legend, colour, 2);
    canvas.label(kRight + 46, legend + 4, "start",
                 fmt::format("M = {}, {}", common, points.back()->p_eq == 0 ? "zero" : "exact"));
    legend += 22;
  }
  canvas.dot(kRight + 28, legend + 8, "#444", false);
  canvas.line(kRight + 28, legend - 2, kRight + 28, legend + 18, "#444");
  canvas.label(kRight + 46, legend + 4, "start", "simulated, with");
  canvas.label(kRight + 46, legend + 20, "start", "99.9% interval");
  canvas.label(kRight + 16, legend + 50, "start", "M: common items");
  return fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='730' height='{0}' viewBox='0 0 730 {0}' "
      "font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' "
      "fill='#fff'/>\n{1}</svg>\n",
      std::max(440.0, legend + 70), canvas.svg);
}

}  // namespace dofsp::analysis
