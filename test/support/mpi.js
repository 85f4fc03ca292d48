/** Settings that keep an MPI job on this machine, and let it run as root and with more ranks than cores. */
export const LOCAL_MPI = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_plm: "isolated",
  OMPI_MCA_oob_tcp_if_include: "lo",
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_btl: "self,vader",
  // A container may forbid one process to read another's memory.
  OMPI_MCA_btl_vader_single_copy_mechanism: "none",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_hwloc_base_binding_policy: "none",
  HYDRA_LAUNCHER: "fork",
  HYDRA_IFACE: "lo",
  UCX_TLS: "self,posix,sysv",
};

/** The same for Open MPI 5, whose launcher is PRRTE. */
export const LOCAL_MPI_5 = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_btl: "self,sm",
  OMPI_MCA_smsc: "^cma",
  PRTE_MCA_rmaps_default_mapping_policy: ":oversubscribe",
  PRTE_MCA_hwloc_default_binding_policy: "none",
};
