@echo off
rem Builds Satchel if its sources have changed, then runs the program.
setlocal
set "SATCHEL_ROOT=%~dp0"
set "APP=%SATCHEL_ROOT%target\app"

call :is_current && goto run
if not exist "%SATCHEL_ROOT%target" mkdir "%SATCHEL_ROOT%target"
if not exist "%SATCHEL_ROOT%target" (
    echo satchel: Satchel must be built, and its folder cannot be written to. 1>&2
    exit /b 1
)

:lock
rem Only one process can hold a file open for writing, which makes stream 9 a lock.
set "BUILT="
8>&2 2>nul (9>"%APP%.lock" (call :build 1>&8 2>&8))
if not defined BUILT (
    ping -n 2 127.0.0.1 >nul
    goto lock
)
if "%BUILT%"=="no" exit /b 1

:run
rem With no "call", which would expand the arguments a second time. It does not come back.
"%APP%\satchel.cmd" %*

:is_current
if not exist "%APP%\built" exit /b 1
powershell -NoProfile -Command "Set-Location -LiteralPath $env:SATCHEL_ROOT; $built = (Get-Item target\app\built).LastWriteTime; $sources = @(Get-Item pom.xml, desktop\pom.xml, shared\*\pom.xml) + @(Get-Item desktop\src\main, shared\*\src\main | Get-ChildItem -Recurse); exit [int](@($sources | Where-Object LastWriteTime -gt $built).Count -gt 0)" <nul
exit /b %ERRORLEVEL%

:build
set "BUILT=yes"
call :is_current && exit /b
set "BUILT=no"
where /q mvn || (
    echo satchel: Java 17 and Maven are needed to build Satchel. Install them, and put mvn on the PATH.
    exit /b
)
echo Building Satchel...
call mvn --file "%SATCHEL_ROOT%pom.xml" --batch-mode --quiet -Dquick -Dmaven.test.skip=true --projects desktop --also-make package <nul || exit /b
xcopy /y /q /i "%SATCHEL_ROOT%desktop\target\lib" "%APP%\lib" >nul && copy /y "%SATCHEL_ROOT%desktop\target\satchel.jar" "%APP%" >nul || (
    echo satchel: The new build cannot replace the one that is running. Close Satchel, and try again.
    exit /b
)
xcopy /y /q "%SATCHEL_ROOT%desktop\src\main\launcher" "%APP%" >nul
del /f /q "%APP%\classes.jsa" 2>nul
call "%APP%\satchel.cmd" archive-classes >"%APP%\archive.log" 2>&1
echo built>"%APP%\built"
set "BUILT=yes"
exit /b
