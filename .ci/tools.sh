# Sourced, as root on Debian. Installs what the tests need, outside the checkout, and puts it on PATH.
# Outside any home, since Apptainer is tested as another user.
export MODTECTOR_TOOLS="${MODTECTOR_TOOLS:-/var/cache/modtector-tools}"
ci_folder="$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)"
mkdir -p "$MODTECTOR_TOOLS/bin"

install_packages() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}

install_python_tools() {
  cmp -s "$ci_folder/requirements.txt" "$MODTECTOR_TOOLS/requirements.txt" && return
  # The system's Python, which any user may run.
  /usr/bin/python3 -m venv --clear "$MODTECTOR_TOOLS/python"
  "$MODTECTOR_TOOLS/python/bin/pip" install --quiet -r "$ci_folder/requirements.txt"
  # Its build imports setuptools in a way that an isolated build does not allow.
  "$MODTECTOR_TOOLS/python/bin/pip" install --quiet --no-build-isolation umi-tools
  cp "$ci_folder/requirements.txt" "$MODTECTOR_TOOLS/"
}

install_nextflow() {
  install "$ci_folder/nextflow" "$MODTECTOR_TOOLS/bin/"
  cmp -s "$ci_folder/nextflow-pom.xml" "$MODTECTOR_TOOLS/pom.xml" && return
  rm -rf "$MODTECTOR_TOOLS/nextflow"
  mvn --quiet --batch-mode --file "$ci_folder/nextflow-pom.xml" dependency:copy-dependencies \
    -DincludeScope=runtime -DoutputDirectory="$MODTECTOR_TOOLS/nextflow"
  cp "$ci_folder/nextflow-pom.xml" "$MODTECTOR_TOOLS/pom.xml"
}

# Apptainer and actionlint, and apart from them the Node of the official image, which must not become the default.
install_conda_tools() {
  [[ -x "$MODTECTOR_TOOLS/conda/bin/actionlint" ]] ||
    micromamba create --quiet --yes --always-copy --prefix "$MODTECTOR_TOOLS/conda" --channel conda-forge apptainer actionlint
  [[ -x "$MODTECTOR_IMAGE_NODE" ]] ||
    micromamba create --quiet --yes --prefix "$MODTECTOR_TOOLS/node" --channel conda-forge 'nodejs=24'
}

# The tests pull no image: a minimal Debian with this machine's Node stands in for the official one.
bootstrap_base() {
  podman image exists "$MODTECTOR_BASE_IMAGE" 2>/dev/null && return
  rm -rf "$base_root"
  debootstrap --variant=minbase --include=procps "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$base_root" "$mirror" >/dev/null
  cp "$(readlink -f "$(command -v node)")" "$base_root/usr/local/bin/node"
}

import_base() {
  podman image exists "$MODTECTOR_BASE_IMAGE" && return
  tar -C "$base_root" --exclude=./var/cache/apt -c . |
    podman import --quiet --change 'ENV PATH=/usr/local/bin:/usr/bin:/bin' - "$MODTECTOR_BASE_IMAGE"
  rm -rf "$base_root"
}

# runc and low limits also work where the machine is itself a container.
export CONTAINERS_CONF="$MODTECTOR_TOOLS/containers.conf"
cat >"$CONTAINERS_CONF" <<CONF
[containers]
default_ulimits = ["nofile=1024:1024", "nproc=4096:4096"]
netns = "none"
[engine]
runtime = "runc"
CONF
export MODTECTOR_BASE_IMAGE="localhost/modtector-test-base:$(node --version)"
base_root="$MODTECTOR_TOOLS/root"
export MODTECTOR_IMAGE_NODE="$MODTECTOR_TOOLS/node/bin/node"
# Apptainer refuses root where the machine is itself a container.
export MODTECTOR_TEST_USER=modtector-test
id "$MODTECTOR_TEST_USER" &>/dev/null || useradd --create-home "$MODTECTOR_TEST_USER"

installers=(debootstrap python3-venv python3-dev)
command -v java >/dev/null || installers+=(default-jre-headless)
command -v mvn >/dev/null || installers+=(maven)
install_packages "${installers[@]}"
mirror="$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)"

# These five mostly wait for downloads and the disk, so they run side by side.
installing=()
install_packages samtools bedtools tabix time chromium podman buildah runc slurm-wlm munge procps rsync \
  fastp minimap2 bowtie2 rna-star bzip2 xz-utils zstd &
installing+=($!)
for job in install_python_tools install_nextflow install_conda_tools bootstrap_base; do
  "$job" &
  installing+=($!)
done
for process in "${installing[@]}"; do wait "$process"; done
import_base
export PATH="$MODTECTOR_TOOLS/bin:$MODTECTOR_TOOLS/python/bin:$PATH:$MODTECTOR_TOOLS/conda/bin"
