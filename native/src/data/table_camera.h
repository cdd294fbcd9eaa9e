#pragma once

#include "geometry/camera_image.h"
#include "unblink/table/table.h"

namespace unblink {

// By the habits of the program that wrote the table, and what its files record.
CameraImage CameraImageOf(const Table& table);

}  // namespace unblink
