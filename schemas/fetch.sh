#!/usr/bin/env bash
# Downloads the official long-form schemas from their publishers, and checks their hashes.
set -euo pipefail

usage() {
    cat <<'END'
Usage: fetch.sh [--base URL] FOLDER [EDITION...]

Puts EDITION.exp into FOLDER for each edition named, or else for all that have an address.
Editions: ap203e2 ap209 ap214 ap242e1 ap242e2 ap242e3 ap242e4

  --base URL  Ask this mirror for each file, under its publisher's file name.

Exit status: 0 all fetched, 1 a download failed or was not the expected text, 2 wrong usage.
END
}

declare -r MBX=https://www.mbx-if.org/home/wp-content/uploads/2024/07
declare -r MBX_DE=https://www.mbx-if.de/documents
declare -r ISO=https://standards.iso.org/iso/ts/10303/-442/ed-7/tech/express

# Edition, the publisher's folder (- if the practices give none), its file, and the SHA-256 of
# the schema's text without carriage returns.
declare -r SCHEMAS="\
ap203e2 $MBX part403ts_wg3n2635mim_lf.zip 944908e660b74f7ca3b44c21e1321b5d53f6ea2a8a14116a28f936adbaa34cf6
ap209 - ap209_N8334_mim_lf.exp ce339ec544dc7b2afe2a5c761a3c853476fe4e0684138a5ec956fa2594cbc33b
ap214 $MBX_DE AP214E3_2010.zip 9516315f0a8cbb9a4f6598d92fce36bee5189a28d1acea1d87e2c411266211b7
ap242e1 $MBX_DE ap242_is_mim_lf_v1.36.zip cbfcb485ddfef7a5583cb1a3d088a27b8a828ac475ef9d17e26972db405abf4f
ap242e2 $MBX ap242ed2_mim_lf_v1.101.zip 31b2d69027a939c8b6b7731adcf3893ac0fc95f5256047060e9e783e9c64492e
ap242e3 $MBX ap242ed3_mim_lf_v1.152.zip 5ced3d18215bb9a99c3bfd29c67866814116d0bf452a1748315faa368986293e
ap242e4 $ISO mim_lf.exp e7e93cf97880fd87d634e4b9ee58400da0a1be6c06a1de76ec13807ecdc15ccb"

say() { echo "fetch.sh: $*" >&2; }

wrong_usage() {
    say "$1"
    usage >&2
    exit 2
}

text_hash() {
    local -r file=$1
    local -a tool=(sha256sum)
    command -v sha256sum >/dev/null || tool=(shasum -a 256)
    LC_ALL=C tr -d '\r' <"$file" | "${tool[@]}" | cut -d ' ' -f 1
}

# Leaves the schema in $scratch/text.
download() {
    local -r url=$1
    curl --fail --silent --show-error --location --connect-timeout 30 --max-time 600 \
        --output "$scratch/download" --url "$url" </dev/null || return 1
    case $url in
    *.zip) unzip -p -C "$scratch/download" '*.exp' -x '__MACOSX/*' >"$scratch/text" 2>/dev/null </dev/null ||
        { say "$url is not a zip archive with an .exp file in it" && return 1; } ;;
    *) mv "$scratch/download" "$scratch/text" ;;
    esac
}

fetch() {
    local -r edition=$1 address=$2 file=$3 expected=$4
    local -r target=$folder/$edition.exp
    local found
    if [[ -f $target && $(text_hash "$target") == "$expected" ]]; then
        echo "$target is up to date"
        return 0
    fi
    if [[ $address == - ]]; then
        say "$edition has no published address; copy $file into $folder, or use --base"
        ((${#wanted[@]} == 0))
        return
    fi
    download "$address/$file" || { say "cannot fetch $edition from $address/$file" && return 1; }
    found=$(text_hash "$scratch/text")
    if [[ $found != "$expected" ]]; then
        say "$address/$file is not the expected text of $edition: SHA-256 $found, not $expected"
        return 1
    fi
    mv "$scratch/text" "$target" && echo "$target fetched"
}

declare base='' folder=''
declare -a wanted=()
declare -i status=0

while (($#)); do
    case $1 in
    -h | --help) usage && exit 0 ;;
    --base) [[ -n ${2-} ]] || wrong_usage "--base needs a URL"; base=$2 && shift ;;
    --base=?*) base=${1#*=} ;;
    -*) wrong_usage "unknown option $1" ;;
    *) if [[ -z $folder ]]; then folder=$1; else wanted+=("$1"); fi ;;
    esac
    shift
done
[[ -n $folder ]] || wrong_usage "name the folder to fill"
for edition in ${wanted[@]+"${wanted[@]}"}; do
    [[ $'\n'$SCHEMAS == *$'\n'"$edition "* ]] || wrong_usage "unknown edition $edition"
done

mkdir -p "$folder"
# Beside the targets, so that a schema appears whole or not at all.
scratch=$(mktemp -d "$folder/.fetch.XXXXXX")
trap 'rm -rf "$scratch"' EXIT

while read -r edition address file hash; do
    if ((${#wanted[@]} == 0)) || [[ " ${wanted[*]} " == *" $edition "* ]]; then
        [[ -z $base ]] || address=${base%/}
        fetch "$edition" "$address" "$file" "$hash" || status=1
    fi
done <<<"$SCHEMAS"
exit "$status"
