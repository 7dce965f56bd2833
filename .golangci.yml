version: "2"

run:
  build-tags: [record]

formatters:
  enable: [gofmt]

linters:
  enable: [depguard, errorlint, forbidigo, lll, nilerr, unconvert, usestdlibvars]
  settings:
    errcheck:
      # What is only read, or is being abandoned, has nothing to report on closing.
      exclude-functions:
        - (io.Closer).Close
        - (io.ReadCloser).Close
        - (io/fs.File).Close
        - (net.Listener).Close
        - (*os.File).Close
        - (*os.Root).Close
        - (*database/sql.DB).Close
        - (*github.com/golang-migrate/migrate/v4.Migrate).Close
        - (*github.com/jackc/pgx/v5.Conn).Close
        - (*github.com/xuri/excelize/v2.File).Close
    forbidigo:
      forbid:
        - { pattern: '^time\.(Now|Since|Until)$', msg: take the time from the command's Act }
    staticcheck:
      checks: [all, -QF1003, -QF1005, -QF1008]
    lll:
      line-length: 140
      tab-width: 4
    depguard:
      # The first rules give all that each package may import of the project. docs/architecture.md draws them.
      rules:
        basics:
          list-mode: lax
          files:
            - "**/internal/checksum/**"
            - "**/internal/civil/**"
            - "**/internal/field/**"
            - "**/internal/forecast/**"
            - "**/internal/money/**"
            - "**/internal/parallel/**"
            - "**/internal/prose/**"
            - "**/internal/strictjson/**"
            - "**/web/manual/**"
            - "**/docs/*.go"
            - "!$test"
          deny: &project [{ pkg: github.com/facdesk/facdesk/, desc: imports run one way }]
          allow:
            - &checksum github.com/facdesk/facdesk/internal/checksum
            - &civil github.com/facdesk/facdesk/internal/civil
            - &field github.com/facdesk/facdesk/internal/field
            - &money github.com/facdesk/facdesk/internal/money
            - &parallel github.com/facdesk/facdesk/internal/parallel
            - &prose github.com/facdesk/facdesk/internal/prose
            - &strictjson github.com/facdesk/facdesk/internal/strictjson
        pricing:
          list-mode: lax
          files:
            - "**/internal/pricing/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
          ]
        placement:
          list-mode: lax
          files:
            - "**/internal/placement/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/pricing,
          ]
        readers:
          list-mode: lax
          files:
            - "**/internal/read/markup/**"
            - "**/internal/read/sheet/**"
            - "**/internal/read/ratetable/**"
            - "**/internal/read/shorthand/**"
            - "**/internal/read/typed/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/pricing,
            github.com/facdesk/facdesk/internal/read/markup,
            github.com/facdesk/facdesk/internal/read/sheet,
            github.com/facdesk/facdesk/internal/read/typed,
          ]
        messages:
          list-mode: lax
          files:
            - "**/internal/read/mailfile/**"
            - "!$test"
          deny: *project
          allow: [
            *field,
            github.com/facdesk/facdesk/internal/read/mailfile,
            github.com/facdesk/facdesk/internal/read/sheet,
          ]
        letters:
          list-mode: lax
          files:
            - "**/internal/read/letter/**"
            - "!$test"
          deny: *project
          allow: [
            *money,
            github.com/facdesk/facdesk/internal/read/mailfile,
            github.com/facdesk/facdesk/internal/read/shorthand,
            github.com/facdesk/facdesk/internal/read/typed,
          ]
        library:
          list-mode: lax
          files:
            - "**/internal/library/**"
            - "**/internal/read/classname/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/library,
            github.com/facdesk/facdesk/internal/placement,
            github.com/facdesk/facdesk/internal/pricing,
            github.com/facdesk/facdesk/internal/read/classname,
            github.com/facdesk/facdesk/internal/read/ratetable,
            github.com/facdesk/facdesk/internal/read/typed,
          ]
        standalone:
          list-mode: lax
          files:
            - "**/internal/access/**"
            - "**/internal/backup/**"
            - "**/internal/company/**"
            - "**/internal/localpg/**"
            - "**/internal/render/**"
            - "**/internal/trail/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/access,
          ]
        mail:
          list-mode: lax
          files:
            - "**/internal/mail/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/access,
            github.com/facdesk/facdesk/internal/company,
          ]
        inforce:
          list-mode: lax
          files:
            - "**/internal/inforce/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/access$,
            github.com/facdesk/facdesk/internal/inforce,
            github.com/facdesk/facdesk/internal/library,
            github.com/facdesk/facdesk/internal/placement,
            github.com/facdesk/facdesk/internal/pricing,
            github.com/facdesk/facdesk/internal/trail,
          ]
        samplefile:
          list-mode: lax
          files:
            - "**/internal/samplefile/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/inforce,
            github.com/facdesk/facdesk/internal/render$,
          ]
        claim:
          list-mode: lax
          files:
            - "**/internal/claim/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/access$,
            github.com/facdesk/facdesk/internal/inforce$,
            github.com/facdesk/facdesk/internal/library$,
            github.com/facdesk/facdesk/internal/render$,
          ]
        reconsider:
          list-mode: lax
          files:
            - "**/internal/reconsider/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/access$,
            github.com/facdesk/facdesk/internal/desk$,
            github.com/facdesk/facdesk/internal/inforce$,
            github.com/facdesk/facdesk/internal/library$,
            github.com/facdesk/facdesk/internal/placement$,
            github.com/facdesk/facdesk/internal/pricing$,
            github.com/facdesk/facdesk/internal/read/shorthand$,
            github.com/facdesk/facdesk/internal/read/typed$,
            github.com/facdesk/facdesk/internal/trail$,
          ]
        desk:
          list-mode: lax
          files:
            - "**/internal/desk/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/access$,
            github.com/facdesk/facdesk/internal/company,
            github.com/facdesk/facdesk/internal/inforce,
            github.com/facdesk/facdesk/internal/library$,
            github.com/facdesk/facdesk/internal/mail$,
            github.com/facdesk/facdesk/internal/placement,
            github.com/facdesk/facdesk/internal/pricing,
            github.com/facdesk/facdesk/internal/read/classname,
            github.com/facdesk/facdesk/internal/read/shorthand,
            github.com/facdesk/facdesk/internal/read/typed,
            github.com/facdesk/facdesk/internal/trail,
          ]
        inbox:
          list-mode: lax
          files:
            - "**/internal/inbox/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/access$,
            github.com/facdesk/facdesk/internal/desk,
            github.com/facdesk/facdesk/internal/library$,
            github.com/facdesk/facdesk/internal/read,
          ]
        outlook:
          list-mode: lax
          files:
            - "**/internal/outlook/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/desk,
            github.com/facdesk/facdesk/internal/forecast,
            github.com/facdesk/facdesk/internal/library$,
            github.com/facdesk/facdesk/internal/placement,
            github.com/facdesk/facdesk/internal/pricing,
          ]
        study:
          list-mode: lax
          files:
            - "**/internal/study/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/access$,
            github.com/facdesk/facdesk/internal/forecast,
            github.com/facdesk/facdesk/internal/inforce$,
            github.com/facdesk/facdesk/internal/library,
            github.com/facdesk/facdesk/internal/placement,
            github.com/facdesk/facdesk/internal/pricing,
            github.com/facdesk/facdesk/internal/read/ratetable,
            github.com/facdesk/facdesk/internal/reconsider$,
            github.com/facdesk/facdesk/internal/render,
            github.com/facdesk/facdesk/internal/study,
            github.com/facdesk/facdesk/examples,
          ]
        imports:
          list-mode: lax
          files:
            - "**/internal/read/casefile/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/billcheck,
            github.com/facdesk/facdesk/internal/desk,
            github.com/facdesk/facdesk/internal/inforce,
            github.com/facdesk/facdesk/internal/library$,
            github.com/facdesk/facdesk/internal/pricing,
            github.com/facdesk/facdesk/internal/read,
            github.com/facdesk/facdesk/internal/trail,
          ]
        reports:
          list-mode: lax
          files:
            - "**/internal/audit/**"
            - "**/internal/billcheck/**"
            - "**/internal/monthly/**"
            - "!$test"
          deny: *project
          allow: [
            *checksum, *civil, *field, *money, *parallel, *prose, *strictjson,
            github.com/facdesk/facdesk/internal/company,
            github.com/facdesk/facdesk/internal/desk,
            github.com/facdesk/facdesk/internal/inforce,
            github.com/facdesk/facdesk/internal/library$,
            github.com/facdesk/facdesk/internal/monthly,
            github.com/facdesk/facdesk/internal/placement,
            github.com/facdesk/facdesk/internal/pricing,
            github.com/facdesk/facdesk/internal/render,
            github.com/facdesk/facdesk/internal/trail,
          ]
        db:
          files: ["**/internal/db/**", "**/internal/api/**", "**/web/*/**", "!**/cmd/**", "!$test"]
          deny:
            - { pkg: github.com/facdesk/facdesk/internal/app, desc: imports run one way }
            - { pkg: github.com/facdesk/facdesk/internal/server, desc: imports run one way }
        app:
          files: ["**/internal/app/**", "**/internal/db/**", "!$test"]
          deny:
            - { pkg: github.com/facdesk/facdesk/internal/server, desc: imports run one way }
            - { pkg: github.com/facdesk/facdesk/internal/api, desc: imports run one way }
            - { pkg: github.com/facdesk/facdesk/web, desc: imports run one way }
        echo:
          files: ["$all", "!**/internal/server/**", "!$test"]
          deny:
            - { pkg: github.com/labstack/echo, desc: only server knows Echo }
        sql:
          files: ["$all", "!**/internal/db/**", "!**/internal/localpg/**", "!**/internal/testkit/**", "!$test"]
          deny:
            - { pkg: github.com/jackc/pgx, desc: only db runs SQL }
            - { pkg: github.com/riverqueue/river, desc: only db runs SQL }
            - { pkg: database/sql$, desc: only db runs SQL }
        store:
          files: ["$all", "!**/internal/app/**", "!**/internal/testkit/**", "!$test"]
          deny:
            - { pkg: github.com/facdesk/facdesk/internal/db, desc: go through a command }
        pure:
          files:
            - "**/internal/desk/**"
            - "**/internal/inforce/**"
            - "**/internal/library/*.go"
            - "**/internal/placement/**"
            - "**/internal/pricing/**"
            - "**/internal/monthly/**"
            - "**/internal/read/shorthand/**"
            - "**/web/templates/**"
            - "!$test"
          deny:
            - { pkg: os, desc: no I/O or randomness }
            - { pkg: io/fs, desc: no I/O or randomness }
            - { pkg: net/http, desc: no I/O or randomness }
            - { pkg: math/rand, desc: no I/O or randomness }
            - { pkg: crypto/rand, desc: no I/O or randomness }
            - { pkg: log, desc: no I/O or randomness }
  exclusions:
    rules:
      - linters: [forbidigo]
        path: ^cmd/|^internal/server/middleware\.go|_test\.go

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
