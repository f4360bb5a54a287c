// What came of one pair, and the forms that it is reported in.
#pragma once

#include <span>

#include "cli/diff/pairs.h"
#include "cli/diff/pictures.h"
#include "cli/terminal.h"
#include "lib/compare/compare.h"

namespace ssfx {

/// Reports list them in this order.
enum class Verdict : uint8_t { kError, kFail, kUpdated, kPass };
inline constexpr std::string_view kVerdictNames = "error|fail|updated|pass";

struct Outcome {
  FilePair pair;
  Verdict verdict = Verdict::kPass;
  Difference difference;
  /// For the HTML report. The first is the colour.
  std::vector<LayerPictures> pictures;

  bool is_bad() const { return verdict <= Verdict::kFail; }
  /// Its faults and figures, in one line.
  std::string summary() const;
};

size_t count_of(std::span<const Outcome> outcomes, Verdict verdict);
/// "3 passed, 1 failed".
std::string totals(std::span<const Outcome> outcomes);
/// Text that stays text in HTML and XML.
std::string escaped(std::string_view text);

Json as_json(std::span<const Outcome> outcomes);
std::string as_junit(std::span<const Outcome> outcomes);
std::string as_html(std::span<const Outcome> outcomes, const std::string& expected,
                    const std::string& actual);

/// The text of report.css and report.js.
extern const std::string_view kReportStyle, kReportScript;

}  // namespace ssfx
