{
  global: l0bnb_*;
  local: *;
};
