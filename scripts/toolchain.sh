# shellcheck shell=bash
# Sourced from the project's root. Gets the build's packages, and sets `preset` and `build_dir`.
#
# They are Debian's where those can be installed, and else conda-forge's, in build/environment.
# SSFX_PACKAGES=debian or SSFX_PACKAGES=conda forces one way.

find_conda() {
  command -v micromamba || command -v mamba || command -v conda
}

use_conda() {
  local folder=$PWD/build/environment tool
  if ! cmp -s environment.yml "$folder/environment.yml"; then
    if ! tool=$(find_conda); then
      echo "SSFX_PACKAGES=conda needs micromamba, mamba or conda on the PATH." >&2
      exit 1
    fi
    echo "Installing the packages of environment.yml into $folder" >&2
    rm -rf "$folder" build/conda
    CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true \
      "$tool" env create --quiet --prefix "$folder" --file environment.yml >&2
    cp environment.yml "$folder"
  fi
  export PATH=$folder/bin:$PATH
}

if [[ -z ${SSFX_PACKAGES:-} ]]; then
  SSFX_PACKAGES=debian
  if ! scripts/packages --within-reach build && find_conda >/dev/null; then
    SSFX_PACKAGES=conda
  fi
fi
export SSFX_PACKAGES

case $SSFX_PACKAGES in
  debian)
    if ! scripts/packages build; then
      echo "Or, with no need for root: put micromamba, mamba or conda on the PATH, and run this" \
        "again." >&2
      # The packages may be there under another system's names.
      command -v cmake >/dev/null || exit 1
    fi
    preset=${SSFX_PRESET:-release}
    ;;
  conda)
    use_conda
    preset=conda
    ;;
  *)
    echo "SSFX_PACKAGES is '$SSFX_PACKAGES'; it takes debian or conda." >&2
    exit 2
    ;;
esac

# shellcheck disable=SC2034 # The script that sources this reads it.
case $preset in
  release | default) build_dir=build ;;
  conda) build_dir=build/conda ;;
  *) build_dir=build-$preset ;;
esac
