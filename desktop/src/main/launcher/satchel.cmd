@echo off
rem Starts the satchel.jar that lies beside it: in a checkout, a package or a portable archive.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
if exist "%~dp0..\runtime\bin\java.exe" set "JAVA=%~dp0..\runtime\bin\java.exe"
set "KIND="
if "%~1"=="" set KIND="@%~dp0window.options"
set "ARCHIVE="
if exist "%~dp0classes.jsa" set ARCHIVE="-XX:SharedArchiveFile=%~dp0classes.jsa"

"%JAVA%" "@%~dp0java.options" %KIND% %ARCHIVE% %SATCHEL_OPTS% -jar "%~dp0satchel.jar" %*
if %ERRORLEVEL% neq 9009 exit /b %ERRORLEVEL%
echo satchel: Java 17 or later is needed. Install it, or correct JAVA_HOME. 1>&2
exit /b 1
