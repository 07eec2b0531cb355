# Copy to .github/workflows/ in your fork of rwb. Set the variables RWB_SITE and RWB_USERNAME, and the secret
# RWB_PASSWORD. The runner's disk does not last, so take a run back with `rwb undo -since`.
name: Archive talk pages

on:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

concurrency: archivebot

permissions:
  contents: read

jobs:
  archive:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: cargo build --release --locked --bin rwb
      - run: target/release/rwb archivebot -maxedits:500 -stoppage:User:TidyBot/Stop -report:report.html
        env:
          RWB_SITE: ${{ vars.RWB_SITE }}
          RWB_USERNAME: ${{ vars.RWB_USERNAME }}
          RWB_PASSWORD: ${{ secrets.RWB_PASSWORD }}
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: report
          path: report.html
