<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-rostow">
    <comment>Rostow project</comment>
    <sub-class-of type="application/json"/>
    <icon name="rostow"/>
    <glob pattern="*.rostow"/>
  </mime-type>
</mime-info>
