# The archive for Windows, under Wine. `DIST` may name a folder with a release's archives in place
# of a new one.
need wine:wine /usr/lib/wine/wine64:wine64 unzip:unzip
[ -n "${DIST-}" ] || windows_archive
work=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
trap 'wineserver -k || true; rm -rf "$work"' EXIT
cp "${DIST:-$TARGET/ci/dist}"/*.zip{,.sha256} "$work"
sources=$PWD/tests/windows
cd "$work"
sha256sum --check ./*.sha256
unzip -q ./*.zip
mv chai-*/ 'my tools'
x86_64-w64-mingw32-gcc -shared -o 'my tools/bcryptprimitives.dll' "$sources/prng.c"
x86_64-w64-mingw32-gcc -o 'my tools/student.exe' "$sources/student.c"

# Runs chai.exe with the arguments after the first, which must be in what it prints.
expect() {
  wine 'my tools/chai.exe' "${@:2}" > printed 2>&1 < /dev/null || true
  grep -qF -- "$1" printed || fail "chai.exe ${*:2}: $(tail -40 printed)"
}
mkdir -p 'my suites' 'a class/'{ann,'bo wu',cy}
echo 'stages = ["basic"]
case = [{ program = "1", value = 1 }, { program = "2", value = 2 }]' | sed 's/$/\r/' > 'my suites/two.toml'

# Unoptimized, the deep cases would take minutes, so one stands for them.
cases=(--built-in)
[ -n "${DIST-}" ] || cases+=(--without deep)
expect ' passed, 0 failed;' test "${cases[@]}" --timeout 30
expect 50000 run -s state -e '(define f (fun (n) (if (= n 0) 0 (+ 2 (f (- n 1)))))) (f 25000)'
expect '2 passed, 0 failed' test 'my suites\two.toml' --command '"my tools\chai.exe" run -s basic {}'
expect ' passed, 0 failed' test "${cases[@]}" -s fun --batch --command '"my tools\chai.exe" run --batch'
expect '1 passed, 1 failed' test 'my suites' --timeout 4 --jobs 1 --command '"my tools\student.exe" {}'
sleep 6
[ -e started ] && [ ! -e survived ] || fail "a time-out did not kill the command's child"

cp 'my tools/student.exe' 'a class/ann'
cp 'my tools/student.exe' 'a class/bo wu'
echo 'stages = []
case = [{ program = "1", value = 1 }, { program = "3", value = 4 }]' > 'my suites/own.toml'
grade=(grade 'a class' 'my suites\own.toml' --command '.\student.exe {}' --out 'my\grades')
expect '--unconfined' "${grade[@]}"
expect '2 graded, 1 did-not-run' "${grade[@]}" --unconfined
grep -q '^bo wu,1,2,graded' my/grades/grades.csv || fail "$(cat my/grades/grades.csv)"
