# Makes an .msi put the satchel command on the PATH, and take it off again, which jpackage has no option for.
param([string] $Msi, [ValidateSet('user', 'machine')] [string] $Scope)
$ErrorActionPreference = 'Stop'

function Invoke-Method($Object, $Name, $Arguments) {
    $Object.GetType().InvokeMember($Name, 'InvokeMethod', $null, $Object, $Arguments)
}

$transact = 1
$database = Invoke-Method (New-Object -ComObject WindowsInstaller.Installer) OpenDatabase @($Msi, $transact)

function Invoke-Sql([string] $Sql) {
    $view = Invoke-Method $database OpenView @($Sql)
    Invoke-Method $view Execute $null | Out-Null
    if ($Sql.StartsWith('SELECT')) {
        $row = Invoke-Method $view Fetch $null
        $row.GetType().InvokeMember('StringData', 'GetProperty', $null, $row, @(1))
    }
    Invoke-Method $view Close $null | Out-Null
}

# Any component will do, as all are installed and removed together.
$component = Invoke-Sql 'SELECT `Component_` FROM `File`'
$name = if ($Scope -eq 'machine') { '=-*PATH' } else { '=-PATH' }

Invoke-Sql ('CREATE TABLE `Environment` (`Environment` CHAR(72) NOT NULL, `Name` CHAR(255) NOT NULL LOCALIZABLE, ' +
    '`Value` CHAR(255) LOCALIZABLE, `Component_` CHAR(72) NOT NULL PRIMARY KEY `Environment`)')
Invoke-Sql ('INSERT INTO `Environment` (`Environment`, `Name`, `Value`, `Component_`) ' +
    "VALUES ('SatchelPath', '$name', '[~];[INSTALLDIR]app', '$component')")
$step = 'INSERT INTO `InstallExecuteSequence` (`Action`, `Sequence`) VALUES '
Invoke-Sql ($step + "('RemoveEnvironmentStrings', 3300)")
Invoke-Sql ($step + "('WriteEnvironmentStrings', 5200)")
Invoke-Method $database Commit $null | Out-Null
