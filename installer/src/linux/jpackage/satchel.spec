Name: APPLICATION_PACKAGE
Version: APPLICATION_VERSION
Release: APPLICATION_RELEASE
Summary: APPLICATION_DESCRIPTION
License: APPLICATION_LICENSE_TYPE
Vendor: APPLICATION_VENDOR
Requires: PACKAGE_CUSTOM_DEPENDENCIES
AutoProv: no

# The runtime brings its own Java libraries. What else they link to is required by name.
%global __requires_exclude ^lib(jvm|java|jli|net|nio|awt|awt_xawt|awt_headless)[.]so
%global __os_install_post %{nil}
%global _build_id_links none
%global _binary_payload w6.gzdio

%description
APPLICATION_DESCRIPTION

%install
mkdir -p "%{buildroot}/opt"
cp -a "%{_sourcedir}/opt/satchel" "%{buildroot}/opt"

%files
/opt/satchel

%posttrans
/opt/satchel/lib/app/system/integrate add

%preun
[ "$1" -gt 0 ] || /opt/satchel/lib/app/system/integrate remove
