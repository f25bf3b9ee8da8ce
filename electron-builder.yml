appId: org.satchel.desktop
productName: Satchel
icon: app/electron/icons/icon-1024.png
directories:
  output: release
files:
  - dist
  - '!dist/satchel.cjs'
# A program cannot be started from inside the archive.
asarUnpack:
  - node_modules/@foundry-rs/anvil-*/**
# No dependency is native code that would need building.
npmRebuild: false
publish: null

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Flipping fuses breaks the ad-hoc signature without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: tstudio
    name: Translation project
    description: translationStudio project
    mimeType: application/x-tstudio
    role: Viewer
protocols:
  - name: Satchel links
    schemes: [satchel, ethereum, obyte, obyte-tn]

linux:
  target: [AppImage, tar.gz]
  category: Network
  synopsis: Share files nearby and confirm payments
  executableName: satchel
win:
  target: nsis
nsis:
  # File types are registered only by an install for all users.
  perMachine: true
mac:
  target: dmg
  category: public.app-category.productivity
  hardenedRuntime: true
  extendInfo:
    NSLocalNetworkUsageDescription: Satchel finds the devices near you, to share files with them.
    NSBonjourServices: [_satchel._tcp]
