#include "protocols/examples.h"
#include "tests/support/programs.h"

namespace limen::test {
namespace {

void expect_examples_work(const std::string& program, const Strings& examples) {
  const Folder elsewhere;
  EXPECT_THAT(
      run_tool(joined({kPython, source_path("tests/docs/installed_checks.py"), program, elsewhere.path()}, examples)),
      HasSubstr(fmt::format("{} examples passed", examples.size())));
}

TEST(Package, TheDebWorksFromWhereverItIsUnpacked) {
  if (built_in_conda_environment()) GTEST_SKIP() << "A Debian package needs a build from Debian's libraries.";
  skip_without("dpkg-shlibdeps");
  const Folder folder;
  run_tool({"cpack", "--config", build_path("CPackConfig.cmake"), "-B", folder.path()});
  const std::string package = files_below(folder.path(), ".deb").back();
  EXPECT_THAT(run_tool({"dpkg-deb", "--field", package, "Depends"}),
              AllOf(HasSubstr("libfftw3-single3"), HasSubstr("libsdl2-2.0-0"), HasSubstr("libavcodec"),
                    HasSubstr("gnuplot"), HasSubstr("libcpp-httplib")));
  run_tool({"dpkg-deb", "--extract", package, folder / "moved"});
  for (const char* file : {"limen/examples/masking/protocol.json", "limen/protocol.schema.json",
                           "limen/fonts/DejaVuSans.ttf", "man/man1/limen.1", "doc/limen/docs/first-study.md"}) {
    EXPECT_TRUE(path_exists(folder / "moved/usr/share/" + file)) << file;
  }
  const std::string said = run_tool({"bash", "-ec", R"(cd "$0"; PATH=$0/moved/usr/bin:$PATH
limen new masking study
limen check study/protocol.json --display nominal
limen simulate study/protocol.json --display nominal --model study/model.json --out runs
limen analyze runs --out report
source moved/usr/share/bash-completion/completions/limen
complete_after() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _limen limen "${@: -1}" "${@: -2:1}"; echo "completes: ${COMPREPLY[*]}"; }
complete_after limen ana; complete_after limen calibrate ver; complete_after limen run p.json --obs; complete_after limen fit --function we)",
                                     folder.path()});
  EXPECT_THAT(said, HasSubstr("completes: analyze\ncompletes: verify\ncompletes: --observer\ncompletes: weibull\n"));
  EXPECT_THAT(contents(folder / "report/report.html"), HasSubstr("<svg"));
  expect_examples_work(folder / "moved/usr/bin/limen", example_names());
}

// It builds what is committed, with this build's flags, so that ccache has the objects.
TEST(Package, ACloneOfAGitUrlInstallsAProgramThatNeedsNoCheckout) {
  if (!path_exists(source_path(".git"))) GTEST_SKIP() << "These sources are not a git repository.";
  const Folder folder;
  run_tool({"bash", "-ec", R"(cd "$0"; git clone --quiet --depth 1 "file://$1" clone; cd clone
cmake --preset release; cmake --build build; cmake --install build --prefix ../installed
cd ..; rm -rf clone)",
            folder.path(), source_path(".")});
  for (const std::string& name : example_names())
    run_tool({folder / "installed/bin/limen", "new", name, folder / name});
  expect_examples_work(folder / "installed/bin/limen", {"masking", "dscqs"});
}

}  // namespace
}  // namespace limen::test
