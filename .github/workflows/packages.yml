# Builds, installs and tries every package, as jpackage builds only for the system that it runs on.
# The secrets are optional: docs/installing.md lists them.
name: Packages

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  MAVEN_ARGS: --batch-mode --no-transfer-progress

jobs:
  linux:
    # The oldest that is supported, as a package needs the libraries of the system that built it.
    runs-on: ubuntu-22.04
    env:
      GPG_KEY: ${{ secrets.GPG_KEY }}
    steps:
      - uses: actions/checkout@v4
        # The interop tests build the first release from the history.
        with: {fetch-depth: 0}
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17, cache: maven}
      - name: Test, build, and try the .deb
        run: .ci/run
      - name: Try the archive
        run: |
          tar -xf installer/target/packages/*.tar.gz -C "$RUNNER_TEMP"
          xvfb-run -a installer/smoke-test "$RUNNER_TEMP/Satchel/satchel" "$RUNNER_TEMP/Satchel/bin/Satchel"
      - name: Try the .rpm on Fedora
        run: >
          docker run --rm -v "$PWD/installer:/installer:ro" fedora bash -ec '
          dnf -y install /installer/target/packages/*.rpm xorg-x11-server-Xvfb xdotool openssl diffutils;
          xvfb-run -a /installer/smoke-test satchel /opt/satchel/bin/Satchel;
          dnf -y remove satchel; test ! -e /opt/satchel'
      - name: Write and sign the checksums
        working-directory: installer/target/packages
        run: |
          sha256sum satchel-* >SHA256SUMS
          if [ -n "$GPG_KEY" ]; then
            gpg --batch --import <<<"$GPG_KEY"
            gpg --batch --armor --detach-sign SHA256SUMS
          fi
      - uses: actions/upload-artifact@v4
        with: {name: linux-and-portable, path: installer/target/packages}

  windows:
    runs-on: windows-2022
    env:
      CERTIFICATE: ${{ secrets.WINDOWS_CERTIFICATE }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17, cache: maven}
      - run: mvn -Dquick -DskipTests -Dpackages package
      - name: Sign
        if: env.CERTIFICATE != ''
        shell: pwsh
        env:
          PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
        run: |
          $certificate = [Security.Cryptography.X509Certificates.X509Certificate2]::new(
            [Convert]::FromBase64String($env:CERTIFICATE), $env:PASSWORD)
          foreach ($msi in Get-Item installer/target/packages/*.msi) {
            $signed = Set-AuthenticodeSignature $msi $certificate -HashAlgorithm SHA256 -TimestampServer http://timestamp.digicert.com
            if ($signed.Status -ne 'Valid') { throw $signed.StatusMessage }
          }
      - name: Install, try and remove each .msi
        shell: pwsh
        run: |
          function Invoke-Msi($action, $msi) {
            $exit = (Start-Process msiexec "$action `"$msi`" /qn" -Wait -PassThru).ExitCode
            if ($exit) { throw "msiexec $action $msi ended with $exit" }
          }
          foreach ($each in @('x64', 'User', "$env:LOCALAPPDATA\Programs\Satchel"), @('machine', 'Machine', "$env:ProgramFiles\Satchel")) {
            $ending, $scope, $folder = $each
            $msi = Get-Item "installer/target/packages/*-$ending.msi"
            Invoke-Msi /i $msi
            if ([Environment]::GetEnvironmentVariable('PATH', $scope) -notlike "*$folder\app*") { throw 'It is not on the PATH' }
            & "$env:ProgramFiles\Git\bin\bash.exe" installer/smoke-test "$folder\app\satchel.cmd" "$folder\Satchel.exe"
            if ($LASTEXITCODE) { throw 'The smoke test failed' }
            Invoke-Msi /x $msi
            if (Test-Path "$folder\Satchel.exe") { throw 'It was not removed' }
          }
      - uses: actions/upload-artifact@v4
        with: {name: windows, path: installer/target/packages}

  macos:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    env:
      MAC_SIGNER: ${{ secrets.MAC_SIGNER }}
      APPLE_ID: ${{ secrets.APPLE_ID }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17, cache: maven}
      - name: Take in the certificate
        if: env.MAC_SIGNER != ''
        env:
          CERTIFICATE: ${{ secrets.MAC_CERTIFICATE }}
          PASSWORD: ${{ secrets.MAC_CERTIFICATE_PASSWORD }}
        run: |
          base64 --decode <<<"$CERTIFICATE" >"$RUNNER_TEMP/signer.p12"
          security create-keychain -p "$PASSWORD" signing.keychain
          security set-keychain-settings signing.keychain
          security list-keychains -d user -s signing.keychain login.keychain
          security import "$RUNNER_TEMP/signer.p12" -k signing.keychain -P "$PASSWORD" -T /usr/bin/codesign
          security set-key-partition-list -S apple-tool:,apple: -k "$PASSWORD" signing.keychain >/dev/null
      - run: mvn -Dquick -DskipTests -Dpackages package
      - name: Notarise
        if: env.APPLE_ID != ''
        env:
          PASSWORD: ${{ secrets.APPLE_PASSWORD }}
          TEAM: ${{ secrets.APPLE_TEAM }}
        run: |
          xcrun notarytool submit installer/target/packages/*.dmg --apple-id "$APPLE_ID" --password "$PASSWORD" --team-id "$TEAM" --wait
          xcrun stapler staple installer/target/packages/*.dmg
      - name: Install and try the .dmg
        run: |
          hdiutil attach installer/target/packages/*.dmg -mountpoint "$RUNNER_TEMP/disk"
          cp -R "$RUNNER_TEMP/disk/Satchel.app" /Applications
          hdiutil detach "$RUNNER_TEMP/disk"
          installer/smoke-test /Applications/Satchel.app/Contents/app/satchel /Applications/Satchel.app/Contents/MacOS/Satchel
      - uses: actions/upload-artifact@v4
        with: {name: '${{ matrix.runner }}', path: installer/target/packages}

  portable:
    needs: linux
    strategy:
      fail-fast: false
      matrix:
        include:
          - {runner: windows-2022, platform: windows-x64, command: satchel.cmd}
          - {runner: macos-15, platform: macos-arm64, command: satchel}
          - {runner: macos-15-intel, platform: macos-x64, command: satchel}
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17}
      - uses: actions/download-artifact@v4
        with: {name: linux-and-portable}
      - run: |
          unzip -q satchel-*-${{ matrix.platform }}-portable.zip -d unpacked
          installer/smoke-test "$PWD/unpacked/Satchel/${{ matrix.command }}"
