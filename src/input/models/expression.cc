#include "input/models/expression.h"

#include <muParser.h>

#include <mutex>
#include <numeric>
#include <utility>

#include "dofsp/error.h"
#include "input/models/rounding.h"

namespace dofsp {
namespace {

// A comparison yields 0 or 1, so this is how it reports that an operand was undefined.
thread_local bool compared_undefined = false;
// A later step may hide an undefined one, as in min(1/0, 3) or sqrt(-1)^0.
thread_local bool passed_undefined = false;

double undefined_if(bool undefined, double value) {
  if (undefined) passed_undefined = true;
  return value;
}

template <double (*kLogarithm)(double)>
double logarithm(double x) {
  return undefined_if(x == 0, kLogarithm(settle_whole(x)));
}

// A negative base has a power only for a whole exponent, which rounding may have missed.
double power(double base, double exponent) {
  return undefined_if(std::isnan(base) || std::isnan(exponent) || (base == 0 && exponent < 0),
                      std::pow(base, base < 0 ? settle_whole(exponent) : exponent));
}

// -1, 0 or 1.
int order(double a, double b) {
  if (!std::isfinite(a) || !std::isfinite(b)) compared_undefined = true;
  return nearly_equal(a, b) ? 0 : a < b ? -1 : 1;
}

double floor_of(double x) { return std::floor(settle_whole(x)); }
double round_of(double x) { return std::round(settle_whole(2 * x) / 2); }
double sum_of(const double* terms, int count) {
  return std::accumulate(terms, terms + count, 0.0, decimal_sum);
}

// Near a root, the result is nothing but the argument's own rounding error.
double at_root(double result, double argument) {
  return std::abs(result) < 1e-15 * std::abs(argument) ? 0 : result;
}

double tangent(double x) {
  const double value = std::tan(x);
  return undefined_if(at_root(1 / value, x) == 0, at_root(value, x));
}

// The standard functions drop an undefined argument or keep it, depending on its place.
template <int kSign>
double extreme(const double* terms, int count) {
  return std::accumulate(terms + 1, terms + count, terms[0], [](double best, double term) {
    return std::isnan(term) || kSign * term > kSign * best ? term : best;
  });
}

void define_functions(mu::Parser& parser) {
  using Unary = double (*)(double);
  using Binary = double (*)(double, double);
  const std::initializer_list<std::pair<const char*, Binary>> binary = {
      {"add", decimal_sum},
      {"sub", [](double a, double b) { return decimal_sum(a, -b); }},
      {"div", [](double a, double b) { return undefined_if(b == 0, a / b); }},
      {"power", power},
      {"mod", [](double a, double b) { return decimal_sum(a, -b * floor_of(a / b)); }},
      {"lt", [](double a, double b) -> double { return order(a, b) < 0; }},
      {"le", [](double a, double b) -> double { return order(a, b) <= 0; }},
      {"gt", [](double a, double b) -> double { return order(a, b) > 0; }},
      {"ge", [](double a, double b) -> double { return order(a, b) >= 0; }},
      {"eq", [](double a, double b) -> double { return order(a, b) == 0; }},
      {"ne", [](double a, double b) -> double { return order(a, b) != 0; }}};
  const std::initializer_list<std::pair<const char*, Unary>> unary = {
      {"square", [](double x) { return x * x; }},
      {"floor", floor_of},
      {"ceil", [](double x) { return -floor_of(-x); }},
      {"round", round_of},
      {"rint", round_of},
      {"sign", [](double x) { return x > 0   ? 1
                                     : x < 0 ? -1
                                             : x; }},
      {"log", logarithm<std::log>},
      {"ln", logarithm<std::log>},
      {"log2", logarithm<std::log2>},
      {"log10", logarithm<std::log10>},
      {"asin", [](double x) { return std::asin(settle_whole(x)); }},
      {"acos", [](double x) { return std::acos(settle_whole(x)); }},
      {"sin", [](double x) { return at_root(std::sin(x), x); }},
      {"cos", [](double x) { return at_root(std::cos(x), x); }},
      {"tan", tangent}};
  for (const auto& [name, function] : binary) parser.DefineFun(name, function);
  for (const auto& [name, function] : unary) parser.DefineFun(name, function);
  parser.DefineFun("min", extreme<-1>);
  parser.DefineFun("max", extreme<1>);
  parser.DefineFun("sum", sum_of);
  parser.DefineFun(
      "avg", +[](const double* terms, int count) { return sum_of(terms, count) / count; });
}

}  // namespace

Expression::Expression(const Translation& translation, std::span<double> values) {
  // muparser does not promise that two parsers can be set up at once.
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  try {
    parser_ = std::make_shared<mu::Parser>();
    define_functions(*parser_);
    // Folding constants would hide an undefined comparison, and could round differently between
    // versions of muparser.
    parser_->EnableOptimizer(false);
    for (const std::size_t i : translation.variables)
      parser_->DefineVar("v" + std::to_string(i), &values[i]);
    parser_->SetExpr(translation.text);
    parser_->Eval();
  } catch (const mu::ParserError& error) {
    throw InputError("the expression cannot be evaluated (" + error.GetMsg() + "); simplify it");
  }
}

Expression::Value Expression::evaluate() const {
  compared_undefined = passed_undefined = false;
  const double value = parser_->Eval();
  return {compared_undefined ? NAN : value,
          !compared_undefined && !passed_undefined && !std::isnan(value)};
}

}  // namespace dofsp
