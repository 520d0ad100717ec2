! The roll equation of mathieu.toml for AUTO-07p, with time in units of 1/omega0. The parameters are h and a.
! The last two states run on a stable unit circle, and so give the wave's cosine and sine.
subroutine func(ndim, state, icp, par, ijac, rate, dfdu, dfdp)
  implicit none
  integer :: ndim, icp(*), ijac
  real(8) :: state(ndim), par(*), rate(ndim), dfdu(*), dfdp(*)
  real(8), parameter :: zeta = 0.061275d0, c3 = -0.99861d0

  associate (roll => state(1), speed => state(2), wave => state(3:4), h => par(1), a => par(2))
    rate(1) = speed
    rate(2) = roll * (h * wave(1) - 1 + c3 * roll**2) - 2 * zeta * speed
    rate(3:4) = (1 - sum(wave**2)) * wave + 2 / sqrt(a) * [-wave(2), wave(1)]
  end associate
end subroutine

subroutine stpnt(ndim, state, par, share)
  implicit none
  integer :: ndim
  real(8) :: state(ndim), par(*), share
  real(8), parameter :: turn = 2 * acos(-1d0)

  par(1:2) = [0d0, 0.8d0]
  par(11) = turn * sqrt(par(2)) / 2
  state = [0d0, 0d0, cos(turn * share), sin(turn * share)]
end subroutine

subroutine bcnd
end subroutine
subroutine icnd
end subroutine
subroutine fopt
end subroutine
subroutine pvls
end subroutine
