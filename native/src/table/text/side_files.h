// The files in which ThunderSTORM, Picasso and PALM Tracer keep a table's settings.
#pragma once

#include <filesystem>

#include "unblink/table/table.h"

namespace unblink {

bool IsSideFile(const std::filesystem::path& path);

// Adds what those beside the table at source.path say of the camera.
void ReadSideFiles(TableSource& source);

}  // namespace unblink
