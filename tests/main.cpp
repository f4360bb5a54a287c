// Runs the doctest cases in a folder of their own, since some of them write files.
#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>
#include <string>

int main(int argc, char** argv) {
  std::string folder = std::filesystem::temp_directory_path() / "ssfx-tests-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) return EXIT_FAILURE;
  std::filesystem::current_path(folder);
  const int status = doctest::Context(argc, argv).run();
  std::filesystem::remove_all(folder);
  return status;
}
