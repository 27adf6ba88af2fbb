# The conda-forge environment that scripts/setup makes in build-env/, where the system's packages will not do.
# The compiler and the libraries whose interfaces change are held to the major versions that have been tried.
# There is no OpenGL driver here, because it would hide the driver of the machine's graphics card.
name: limen
channels:
  - conda-forge
  - nodefaults
dependencies:
  # Tools
  - gxx=15
  - cmake
  - ninja
  - ccache
  - pkg-config
  # Libraries
  # Later releases of CLI11 drop the indentation of the examples in --help.
  - cli11=2.4
  - cpp-httplib
  - expat
  - ffmpeg=9
  - fftw
  - fmt=12
  - fontconfig
  - fribidi
  - glew
  - gsl
  - lcms2
  - libegl-devel
  - libgl-devel
  - libiconv
  - libopengl-devel
  - libpng
  - libtiff
  - minizip
  - nlohmann_json
  - sdl2
  - sdl2_ttf
  - spdlog>=1.16
  - wayland
  - wayland-protocols
  - xorg-libx11
  - xorg-libxrandr
  - xorg-xorgproto
  - xxhash
  - zlib
  # Needed at run time
  - font-ttf-dejavu-sans-mono
  - gnuplot
  # Needed by the tests
  - gmock
  - gtest
  - imagemagick
  - jsonschema
  - numpy
  - openpyxl
  - pillow
  - python
  - python-xlib
  - scipy
  - selenium
  - xdotool
