#include "stimuli/layers/npy.h"

#include "tests/support/programs.h"

namespace limen::test {
namespace {

void run_numpy(const Folder& folder, const std::string& code) {
  run_tool({kPython, "-c", "import os, sys, numpy as np\nos.chdir(sys.argv[1])\n" + code, folder.path()});
}

TEST(Npy, EveryDtypeByteOrderLayoutAndVersionThatNumpyWritesIsReadAsNumpyReadsIt) {
  const Folder folder;
  run_numpy(folder, R"(
import itertools
for n, (code, end, order, version) in enumerate(itertools.product(
        'b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8'.split(), '<>', 'CF', (1, 2, 3))):
    t = np.dtype(end + code)
    values = [1, 0, 0, 1, 1, 1]
    if t.kind in 'iu': values = [np.iinfo(t).min, np.iinfo(t).max, 0, 1, 100, np.iinfo(t).min + 3]
    if t.kind == 'f': values = [-0.3, 65000, 0, 3e-6, 1, -2.5]
    array = np.array(values, t).reshape(2, 3).copy(order)
    with open(f'{n}.npy', 'wb') as file: np.lib.format.write_array(file, array, (version, 0))
    array.astype('<f4').tofile(f'{n}.raw')
)");
  const Strings paths = files_below(folder.path(), ".npy");
  ASSERT_EQ(paths.size(), 144);
  for (const std::string& path : paths) {
    const Image image = read_npy(path);
    ASSERT_EQ(image.size(), (Size{3, 2}));
    EXPECT_EQ(std::string(reinterpret_cast<const char*>(image.samples().data()), image.bytes()),
              contents(without_extension(path) + ".raw"))
        << contents(path).substr(10, 60);
  }
}

TEST(Npy, WhatCannotBeAContrastImageIsRefusedByName) {
  const Folder folder;
  run_numpy(folder, R"(
np.save('nan', [[0, 1], [np.nan, 0]])
np.save('half', np.array([[0, -np.inf]], 'f2'))
np.save('huge', [[1e300]])
np.save('object', np.array([[None]]))
np.save('complex', [[1j]])
np.save('text', [['a']])
np.save('dates', np.zeros((1, 1), 'M8[s]'))
np.save('fields', np.zeros((2, 2), [('a', 'f4')]))
np.save('scalar', 1.0)
np.save('vector', [1.0])
np.save('colour', np.zeros((2, 2, 3)))
np.save('empty', np.zeros((0, 4)))
np.save('wide', np.zeros((1, 16385), 'u1'))
with open('archive.npy', 'wb') as file: np.savez(file, a=[[1]])
with open('two.npy', 'wb') as file: np.save(file, [[1]]); np.save(file, [[2]])
np.savetxt('table.npy', [[1]])
)");
  for (const auto& [name, expected] :
       std::vector<std::pair<std::string, std::string>>{{"nan", "nan.npy: the value at [1, 0] is NaN"},
                                                        {"half", "[0, 1] is -inf"},
                                                        {"huge", "is 1e+300"},
                                                        {"object", "an object array"},
                                                        {"complex", "is complex"},
                                                        {"text", "holds text"},
                                                        {"dates", "the dtype \"<M8[s]\""},
                                                        {"fields", "a structured array"},
                                                        {"scalar", "has 0 dimensions"},
                                                        {"vector", "has 1 dimension,"},
                                                        {"colour", "has 3 dimensions"},
                                                        {"empty", "is empty"},
                                                        {"wide", "limits of 16384"},
                                                        {"archive", "a .npz archive"},
                                                        {"two", "one array to a file"},
                                                        {"table", "not a .npy file"}}) {
    const std::string path = folder / (name + ".npy");
    EXPECT_THAT(refusal([&] { read_npy(path); }), HasSubstr(expected));
  }
}

TEST(Npy, AFileCutAnywhereOrWithADamagedHeaderIsRefused) {
  const std::string whole = contents(source_path("tests/fixtures/arrays/float64.npy"));
  EXPECT_EQ(parse_npy(whole, "a.npy").at(1, 1), -0.5);
  for (std::size_t length = 0; length < whole.size(); ++length)
    EXPECT_THAT(refusal([&] { parse_npy(whole.substr(0, length), "a.npy"); }), HasSubstr("a.npy: ")) << length;
  const auto edited = [&](std::string_view from, std::string_view to) {
    return refusal([&] { parse_npy(replace_all(whole, from, to), "a.npy"); });
  };
  EXPECT_EQ(edited("(2, 3), }", "(2L,3L) }"), "no refusal");
  EXPECT_THAT(edited("(2, 3)", "(-2,3)"), HasSubstr("damaged"));
  EXPECT_THAT(edited("'shape'", "'descr'"), HasSubstr("damaged"));
  EXPECT_THAT(edited("NUMPY\x01", "NUMPY\x04"), HasSubstr("version 4.0"));
}

}  // namespace
}  // namespace limen::test
