# For Toolforge. Put the rwb binary in the tool's home, set RWB_SITE, RWB_USERNAME and RWB_PASSWORD with
# `toolforge envvars create`, then: toolforge jobs load jobs.yaml
- name: archivebot
  command: env RWB_STATE_DIR=rwb-state ./rwb archivebot -maxedits:500 -stoppage:User:TidyBot/Stop
  image: bookworm
  schedule: "17 3 * * *"
  emails: onfailure
