// What a batch writes beside the folders of its runs.
#pragma once

#include <array>
#include <filesystem>
#include <string_view>
#include <vector>

namespace unblink {

inline constexpr std::string_view kRegionsFolder = "regions";
inline constexpr std::string_view kPooledKineticsFolder = "pooled_kinetics";
inline constexpr std::string_view kPooledClustersFolder = "pooled_clusters";
inline constexpr std::string_view kControlFolder = "shared_control";
inline constexpr std::string_view kComparisonFolder = "comparison";
inline constexpr std::string_view kInputFolder = "batch_input";  // The plugins save theirs there.
inline constexpr auto kOwnNames =
    std::to_array<std::string_view>({"summary.csv", "runs.csv", "conditions.csv", "report.html",
                                     kRegionsFolder, kPooledKineticsFolder, kPooledClustersFolder,
                                     kControlFolder, kComparisonFolder, kInputFolder});

// The files in which an earlier batch summed up, but none of the user's under their names.
std::vector<std::filesystem::path> EarlierSummary(const std::filesystem::path& out);

// With links followed, as far as it exists.
std::filesystem::path Resolved(const std::filesystem::path& path);

}  // namespace unblink
