// Corrects a table, or a simulated one: correct_example FOLDER [TABLE]
#include <exception>
#include <iostream>

#include "unblink/unblink.h"

int main(int argc, char** argv) {  // NOLINT(misc-const-correctness): the standard sets this form.
  try {
    const unblink::Table table =
        argc > 2 ? unblink::ReadTable(argv[2]) : unblink::Simulate().table("table");
    unblink::CorrectOptions options;
    options.frame_rate = 25;
    const unblink::Result result = unblink::Correct(table, options);

    std::cout << unblink::Describe(result);
    for (const std::string& warning : result.warnings) std::cerr << "Warning: " << warning << '\n';
    if (argc > 1) unblink::WriteResult(result, argv[1]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
