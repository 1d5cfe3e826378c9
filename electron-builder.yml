appId: app.sluice.desktop
productName: Sluice
artifactName: ${name}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: icons
# Everything is bundled, so no node_modules go in. Tray images are drawn at run time, to show progress.
files:
  - dist/{main,preload,renderer}/**
  - icons/256x256.png
  - LICENSE
extraResources:
  # The web interface, which the API cannot serve from inside the archive.
  - from: dist/renderer
    to: web
  - from: dist/extension
    to: extension
  - from: dist/extension-firefox
    to: extension-firefox
  - from: dist/THIRD-PARTY-NOTICES.txt
    to: THIRD-PARTY-NOTICES.txt
npmRebuild: false
publish: null
# Chromium's own widgets, such as the player's controls, in the languages that Sluice has.
electronLanguages: [en-US, de, es, es-419, fr, pt-BR, ru, ar, ja, zh-CN]
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableCookieEncryption: true
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Flipping a fuse breaks the ad-hoc signature, without which Apple silicon will not run the app.
  resetAdHocDarwinSignature: true
protocols:
  - name: Sluice link
    schemes: [sluice]

linux:
  target: [AppImage, deb, tar.gz]
  # `sluice` is the command line's name.
  executableName: sluice-desktop
  # Docks find the desktop entry, to show progress on it, by package.json's desktopName.
  syncDesktopName: true
  icon: icons
  category: Network;FileTransfer
  synopsis: Download manager
  maintainer: The Sluice authors <maintainers@sluice.invalid>

deb:
  # For 7z and RAR archives. The first is electron-builder's default, which this list replaces.
  recommends: [libappindicator3-1, 7zip, unar]

win:
  target: nsis
  icon: icons/256x256.png
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true

mac:
  target: dmg
  icon: icons/1024x1024.png
  category: public.app-category.utilities
