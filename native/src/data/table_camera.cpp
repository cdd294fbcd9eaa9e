#include "data/table_camera.h"

#include "table/columns/formats.h"

namespace unblink {

CameraImage CameraImageOf(const Table& table) {
  const ImageHabits& habits = RecogniseFormat(HeadersOf(table)).program->image;
  const CameraRecord& record = table.source().camera;
  const double edge = habits.first_centre - 0.5;
  return {habits.x_is_row, {edge - record.origin_x, edge - record.origin_y}, record.aspect};
}

}  // namespace unblink
