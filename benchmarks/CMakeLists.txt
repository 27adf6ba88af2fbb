find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(limen_benchmarks ${sources})
target_link_libraries(limen_benchmarks PRIVATE limen_booth benchmark::benchmark_main)
