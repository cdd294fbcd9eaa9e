// The files in which ThunderSTORM, Picasso and PALM Tracer keep a table's settings.
#pragma once

#include <filesystem>
#include <vector>

#include "unblink/table/table.h"

namespace unblink {

bool IsSideFile(const std::filesystem::path& path);

// Where those of this table would lie: Picasso's, ThunderSTORM's, and perhaps PALM Tracer's.
std::vector<std::filesystem::path> SideFilesOf(const std::filesystem::path& table);

// Adds what those beside the table at source.path say of the camera.
void ReadSideFiles(TableSource& source);

}  // namespace unblink
