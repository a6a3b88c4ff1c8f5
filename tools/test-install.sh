#!/usr/bin/env bash
# Installs the last commit in each way that docs/install.md describes, from a local git URL and outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
module=$(go list -m)
commit=$(git rev-parse HEAD)
repository="file://$(git rev-parse --absolute-git-dir)"
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$scratch"' EXIT
cd "$scratch"

spec='{"f": {"name": "l1"}, "method": {"name": "secant", "p": 1}, "start": [3, 4]}'

# expect TEXT COMMAND... fails unless the command prints the text.
expect() {
  local output
  output=$("${@:2}" 2>&1) || true
  [[ $output == *"$1"* ]] || { printf 'FAILED  %s\nExpected "%s" in:\n%s\n' "${*:2}" "$1" "${output:0:2000}"; exit 1; }
}

# fetch URL [BODY]
fetch() {
  node -e 'const [url, body] = process.argv.slice(1);
    fetch(url, body && { method: "POST", body }).then((response) => response.text()).then(console.log)' "$@"
}

runs() {
  expect "${commit:0:7}" "$1" --version
  expect '"converged"' "$1" run --json - <<<"$spec"
  for shell in bash zsh fish powershell; do expect __complete "$1" completion $shell; done
  expect serve "$1" __complete se
}

serves() {
  "$1" serve --listen 127.0.0.1:0 "${@:2}" >greeting &
  server=$!
  for _ in $(seq 300); do url=$(grep -om1 'http://.*/' greeting) && break; sleep 0.1; done
  expect proxlab-native fetch "$url"
  expect 'The proxlab authors' fetch "${url}notices.txt"
  expect '"converged"' fetch "${url}api/run" "$spec"
  kill "$server"
  wait "$server"
  server=
}

git clone -q "$repository" clone
git -C clone -c advice.detachedHead=false checkout -q "$commit"
GOBIN=$scratch/full make -s -C clone install DIST=dist
[ -z "$(git -C clone status --porcelain)" ] || { echo "FAILED  make install left changes in the clone"; exit 1; }
mv clone/dist/site site
rm -rf clone
runs full/proxlab
serves full/proxlab
echo "ok      git clone and make install"

# For this script alone, the module's public URL means the local repository.
git config --file gitconfig "url.$repository.insteadOf" "https://$module"
export GIT_CONFIG_GLOBAL=$scratch/gitconfig GOPRIVATE=$module GIT_ALLOW_PROTOCOL=file

GOBIN=$scratch/plain go install -trimpath "$module/cmd/proxlab@$commit"
runs plain/proxlab
expect 'make install' plain/proxlab serve --listen 127.0.0.1:0
serves plain/proxlab --site site
echo "ok      go install"

mkdir user && cd user
go mod init example.com/user 2>/dev/null
cat >main.go <<GO
package main

import (
	"context"
	"fmt"

	"$module/solvers"
	"$module/solvers/funcs"
	"$module/solvers/highorder"
)

func main() {
	f, _ := funcs.L1(1, nil)
	steps, _ := highorder.Secant(f, []float64{3, 4}, highorder.Options{P: 1, Sigma: 1})
	result, _ := solvers.Run(context.Background(), steps, solvers.Stop{Tol: 1e-10, MaxIter: 100}, nil)
	fmt.Printf("%s %.3f\n", result.Status, result.X)
}
GO
go get "$module/solvers/funcs@$commit"
expect 'converged [2.000 3.000]' go run -trimpath .
echo "ok      a separate module imports solvers"
