# The playground: its lint and types, and the page in Chromium, both from `chai serve` and as the
# static site.
need node:nodejs npm:npm chromium:chromium
export SITE=$TARGET/site
rm -rf "$SITE"
.ci/targets wasm
"$XTASK" site --out "$SITE"

stray=$(git ls-files '*.js' '*.mjs' '*.cjs' '*.ts' ':!crates/chai-playground')
[ -z "$stray" ] || fail "ESLint and tsc look only in crates/chai-playground, and miss $stray"
cd crates/chai-playground
npm ci --no-audit --no-fund
npm run lint
# The page is the same on both hosts, so the server gets the tests that turn on its answers.
SITE='' node --test --test-concurrency=1 browser-tests/{links,questions,views}.test.js
npm run test:site
