<?xml version="1.0"?>
<package format="3">
  <name>mamp</name>
  <version>0.1.0</version>
  <description>Optimal and bounded-suboptimal multi-agent motion planning</description>
  <!-- The format demands an address; this one is reserved and reaches nobody. -->
  <maintainer email="mamp@example.invalid">The mamp developers</maintainer>
  <license file="LICENSE">MIT</license>

  <buildtool_depend>cmake</buildtool_depend>
  <build_depend>cli11</build_depend>
  <depend>fmt</depend>
  <depend>libboost-dev</depend>
  <depend>libpng-dev</depend>
  <depend>libjpeg</depend>
  <depend>nlohmann-json-dev</depend>
  <depend>yaml-cpp</depend>

  <export>
    <build_type>cmake</build_type>
  </export>
</package>
