version: "2"

run:
  build-tags: [record]

formatters:
  enable: [gofmt]

linters:
  enable: [depguard, errorlint, forbidigo, nilerr, unconvert, usestdlibvars]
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
    depguard:
      rules:
        app:
          files: ["**/internal/app/**", "**/internal/db/**", "**/internal/desk/**", "**/internal/library/**", "**/internal/placement/**", "**/internal/pricing/**", "!$test"]
          deny:
            - { pkg: github.com/facdesk/facdesk/internal/server, desc: imports run one way }
            - { pkg: github.com/facdesk/facdesk/web, desc: imports run one way }
        db:
          files: ["**/internal/db/**", "**/internal/desk/**", "**/internal/library/**", "**/internal/placement/**", "**/internal/pricing/**", "!$test"]
          deny:
            - { pkg: github.com/facdesk/facdesk/internal/app, desc: imports run one way }
        desk:
          files: ["**/internal/desk/**", "**/internal/library/**", "**/internal/placement/**", "**/internal/pricing/**", "!$test"]
          deny:
            - { pkg: github.com/facdesk/facdesk/internal/db, desc: imports run one way }
        library:
          files: ["**/internal/library/**", "**/internal/placement/**", "**/internal/pricing/**", "!$test"]
          deny:
            - { pkg: github.com/facdesk/facdesk/internal/desk, desc: imports run one way }
        placement:
          files: ["**/internal/placement/**", "**/internal/pricing/**", "!$test"]
          deny:
            - { pkg: github.com/facdesk/facdesk/internal/library, desc: imports run one way }
        pricing:
          files: ["**/internal/pricing/**", "!$test"]
          deny:
            - { pkg: github.com/facdesk/facdesk/internal/placement, desc: imports run one way }
        leaves:
          files: ["**/internal/read/**", "**/internal/ratetable/**", "**/internal/trail/**", "**/internal/auth/**", "**/internal/smtp/**", "**/internal/backup/**", "!$test"]
          deny:
            - { pkg: github.com/facdesk/facdesk/internal/server, desc: stands alone }
            - { pkg: github.com/facdesk/facdesk/internal/app, desc: stands alone }
            - { pkg: github.com/facdesk/facdesk/internal/db, desc: stands alone }
            - { pkg: github.com/facdesk/facdesk/internal/desk, desc: stands alone }
            - { pkg: github.com/facdesk/facdesk/internal/library, desc: stands alone }
            - { pkg: github.com/facdesk/facdesk/internal/placement, desc: stands alone }
            - { pkg: github.com/facdesk/facdesk/internal/pricing, desc: stands alone }
        writers:
          files: ["**/internal/api/**", "**/internal/report/**", "**/internal/activity/**", "**/internal/monthly/**", "**/internal/study/**", "**/internal/casefile/**", "**/internal/libraryfile/**", "**/web/templates/**", "**/web/form/**", "**/web/libraryform/**", "**/web/studyform/**", "**/web/chart/**", "!$test"]
          deny:
            - { pkg: github.com/facdesk/facdesk/internal/server, desc: nothing left of desk }
            - { pkg: github.com/facdesk/facdesk/internal/app, desc: nothing left of desk }
            - { pkg: github.com/facdesk/facdesk/internal/db, desc: nothing left of desk }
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
          files: ["**/internal/desk/**", "**/internal/library/**", "**/internal/placement/**", "**/internal/pricing/**", "**/internal/shorthand/**", "**/web/templates/**", "!$test"]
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
