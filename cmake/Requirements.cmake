# Sets minimum_<name> for each row of requirements.txt, to 0 where any version will do.
set(requirements ${CMAKE_CURRENT_LIST_DIR}/requirements.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${requirements})
file(STRINGS ${requirements} rows REGEX "^[a-z]")
foreach(row IN LISTS rows)
  string(REGEX MATCH "^[a-z]+ +[a-z]+ +([^ ]+) +([^ ]+)" row "${row}")
  string(REPLACE "-" "0" minimum_${CMAKE_MATCH_1} ${CMAKE_MATCH_2})
endforeach()
